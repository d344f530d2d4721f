package main

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/copse/copse/internal/site"
)

const loopback = "127.0.0.1"

type serveOptions struct {
	addr    string
	pageDir string
	anyPort bool // take a free port if the one in addr is busy
	browse  bool
}

func (o *serveOptions) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.addr, "addr", loopback+":8080", "listen on `HOST:PORT`; port 0 is any free one")
	addPageFlag(cmd, &o.pageDir)
}

func (a *app) serveCommand() *cobra.Command {
	var options serveOptions
	cmd := &cobra.Command{
		Use:   "serve [FILE...]",
		Short: "Serve the page and some documents",
		Long: `Serve serves the page, and each FILE as a blob at /files/NAME.copse, where NAME
is its name less extensions. It serves nothing else, and unless --addr says
otherwise only to this computer. Ctrl-C stops it.`,
		Example: `  copse serve
  copse serve catalog.xml dump.copse
  copse serve --addr 0.0.0.0:8080 lesson.xml    # to a whole classroom`,
		RunE: func(_ *cobra.Command, files []string) error { return a.serve(files, options) },
	}
	options.addFlags(cmd)
	return cmd
}

func (a *app) serve(files []string, o serveOptions) error {
	host, port, err := net.SplitHostPort(o.addr)
	if _, badPort := strconv.ParseUint(port, 10, 16); err != nil || badPort != nil {
		return usagef("--addr is HOST:PORT, such as %s:8080, not %q", loopback, o.addr)
	}
	// Listen first: packing may take minutes, and a busy port should not waste them.
	listener, err := listen(host, port, o.anyPort)
	if err != nil {
		return err
	}
	defer listener.Close()
	bound := listener.Addr().(*net.TCPAddr)

	return a.withSite(files, o.pageDir, func(s *site.Site) error {
		s.Live = o.pageDir != ""
		a.serving.Store(true)
		a.announce(s, bound, o.browse)
		server := http.Server{
			Handler:           site.CheckHost(s, !bound.IP.IsLoopback(), hostNames(host, bound)...),
			ReadHeaderTimeout: time.Minute,
		}
		return server.Serve(listener)
	})
}

func listen(host, port string, anyPort bool) (net.Listener, error) {
	addr := net.JoinHostPort(host, port)
	listener, err := net.Listen("tcp", addr)
	switch {
	case !errors.Is(err, errAddressInUse):
		return listener, err
	case anyPort:
		return listen(host, "0", false)
	}
	return nil, fmt.Errorf("%s is already in use; stop the program that has it, or choose another port with --addr (%s takes any free one)",
		addr, net.JoinHostPort(host, "0"))
}

// hostNames returns the names, besides localhost, by which browsers may ask for the server.
func hostNames(given string, bound *net.TCPAddr) []string {
	if name, err := os.Hostname(); err == nil && !bound.IP.IsLoopback() {
		return []string{given, name, name + ".local"}
	}
	return []string{given}
}

func (a *app) announce(s *site.Site, bound *net.TCPAddr, browse bool) {
	home := fmt.Sprintf("http://%s/", bound)
	if bound.IP.IsUnspecified() {
		home = fmt.Sprintf("http://%s:%d/", loopback, bound.Port)
	}
	var links []string
	for _, d := range s.Documents() {
		links = append(links, home+"?url="+strings.ReplaceAll(url.QueryEscape(d.URL()), "%2F", "/"))
	}
	fmt.Fprintln(a.stdout, strings.Join(append([]string{"Serving at " + home}, links...), "\n  "))
	if !bound.IP.IsLoopback() {
		a.say("Anyone who can reach this computer on port %d can read these documents.", bound.Port)
	}
	if a.interactive {
		a.say("Press Ctrl-C to stop.")
	}
	if !browse {
		return
	}
	if len(links) == 1 { // the start screen lists several
		home = links[0]
	}
	go func() {
		if err := browserCommand(home).Run(); err != nil {
			a.say("Could not open a browser (%v). Open the address above in one.", err)
		}
	}()
}

func browserCommand(address string) *exec.Cmd {
	if browser := os.Getenv("BROWSER"); browser != "" {
		return exec.Command(browser, address)
	}
	switch runtime.GOOS {
	case "darwin":
		return exec.Command("open", address)
	case "windows":
		return exec.Command("rundll32", "url.dll,FileProtocolHandler", address)
	}
	return exec.Command("xdg-open", address)
}
