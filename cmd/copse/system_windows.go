package main

import "syscall"

// Windows has its own numbers for these, which package syscall does not name.
const (
	errBrokenPipe   = syscall.Errno(232)   // ERROR_NO_DATA
	errAddressInUse = syscall.Errno(10048) // WSAEADDRINUSE
)
