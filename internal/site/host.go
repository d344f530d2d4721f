package site

import (
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// CheckHost refuses requests that are addressed to a name that is not the
// server's. Otherwise any web page could point its own name at this computer
// (DNS rebinding) and read the documents as if they were its own.
//
// A server answers to localhost, to loopback addresses and to names. One that
// is public answers to any IP address too, since those cannot be rebound.
func CheckHost(next http.Handler, public bool, names ...string) http.Handler {
	known := func(host string) bool {
		if ip, err := netip.ParseAddr(host); err == nil {
			return public || ip.IsLoopback()
		}
		same := func(name string) bool { return strings.EqualFold(name, host) }
		return same("localhost") || host != "" && slices.ContainsFunc(names, same)
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !known((&url.URL{Host: r.Host}).Hostname()) {
			http.Error(w, "This server does not answer to that host name. Use the address that it printed.", http.StatusForbidden)
			return
		}
		next.ServeHTTP(w, r)
	})
}
