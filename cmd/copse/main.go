// Copse opens XML files of any size in a browser tab.
package main

import (
	"fmt"
	"net"
	"net/http"
	"os"

	"github.com/spf13/cobra"

	"github.com/copse/copse/internal/site"
)

func main() {
	var addr, page string
	serve := &cobra.Command{
		Use:   "serve",
		Short: "Serve the page",
		RunE: func(*cobra.Command, []string) error {
			listener, err := net.Listen("tcp", addr)
			if err != nil {
				return err
			}
			fmt.Printf("Serving at http://%s/\n", listener.Addr())
			return http.Serve(listener, site.CheckHost(site.New(os.DirFS(page), nil), false))
		},
	}
	serve.Flags().StringVar(&addr, "addr", "127.0.0.1:8080", "the address to listen on")
	serve.Flags().StringVar(&page, "page", "web", "the folder that holds the page")
	root := &cobra.Command{Use: "copse"}
	root.AddCommand(serve)
	if root.Execute() != nil {
		os.Exit(1)
	}
}
