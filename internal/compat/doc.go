// Package compat holds the test that programs written against a release of
// Copse still compile.
//
// Each file in testdata records the exported API of one release, as Go
// declarations without bodies. Unlike the compiler's export data, such text can
// be reviewed, names no machine, and is read by every later version of Go. To
// record a new release from its checkout:
//
//	go test ./internal/compat -record testdata/release3.txtar
//
// The commands of each release are held by cmd/copse/release_test.go, and its
// blobs by core/blob/golden_test.go.
package compat
