//go:build unix

// Package tools_test tests the shell scripts in this folder.
package tools_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// A machine is a made-up system for needs.sh: a PATH with the shell's basic
// tools, and package managers that only write down what they were asked.
type machine struct {
	t   *testing.T
	bin string
}

// installer stands for apt-get and snap. It puts each package's program on the PATH.
const installer = `echo "${0##*/} $*" >>"$PATH/log"
for word; do
	case $word in
	libxml2-utils) word=xmllint ;;
	default-jre*) word=java ;;
	xvfb) word=Xvfb ;;
	webkit*) word=WebKitWebDriver ;;
	esac
	case $word in -*) ;; *) cp "$PATH/ok" "$PATH/$word" ;; esac
done`

func newMachine(t *testing.T, osRelease string, programs ...string) machine {
	m := machine{t, t.TempDir()}
	for name := range strings.FieldsSeq("awk cat cp cut echo env grep printenv sed sort tr xargs") {
		found, err := exec.LookPath(name)
		if err == nil {
			err = os.Symlink(found, filepath.Join(m.bin, name))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	m.add("os-release", osRelease)
	m.add("id", "echo 0")
	m.add("uname", "echo Linux")
	m.add("apt-get", installer)
	m.add("snap", installer)
	m.add("apt-cache", `[ "$2" = webkit2gtk-driver ] || echo "Package: $2"`) // as on a release that has renamed it
	for _, name := range append(programs, "ok", "xz", "bzip2", "zip", "7z") {
		m.add(name, "")
	}
	return m
}

func (m machine) add(name, script string) {
	if err := os.WriteFile(filepath.Join(m.bin, name), []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
		m.t.Fatal(err)
	}
}

// install returns what the script printed, what it asked the package managers, and whether it succeeded.
func (m machine) install() (output, asked string, ok bool) {
	cmd := exec.Command("/bin/sh", "needs.sh", "install", "test")
	// These are looked for at fixed paths, where the real machine would show through.
	cmd.Env = []string{"PATH=" + m.bin, "OS_RELEASE=" + m.bin + "/os-release", "FONTS=found", "MINIBROWSER=found", "SAXON=found"}
	printed, err := cmd.CombinedOutput()
	log, _ := os.ReadFile(filepath.Join(m.bin, "log")) // there is none if nothing was asked
	return string(printed), string(log), err == nil
}

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func TestDebianGetsWhatItLacksAndIsToldSo(t *testing.T) {
	m := newMachine(t, "ID=debian", "node", "npm", "python3", "java", "google-chrome")
	output, asked, ok := m.install()
	if !ok {
		t.Fatal(output)
	}
	const packages = "firefox-esr libxml2-utils webkitgtk-webdriver xvfb\n"
	wantAll(t, output, "Installing with apt-get: "+packages)
	wantAll(t, asked, "--no-install-recommends "+packages)

	if output, again, ok := m.install(); !ok || output != "" || again != asked {
		t.Errorf("a second run printed %q, and the package managers were asked:\n%s", output, again)
	}
}

func TestUbuntuGetsItsBrowsersAsSnaps(t *testing.T) {
	m := newMachine(t, "ID=linuxmint\nID_LIKE=\"ubuntu debian\"", "node", "npm", "python3", "java", "xmllint", "Xvfb", "WebKitWebDriver")
	m.add("firefox", "echo 'Please run: snap install firefox'; exit 1")
	output, asked, ok := m.install()
	if want := "snap install --classic chromium\nsnap install --classic firefox\n"; !ok || asked != want {
		t.Errorf("asked:\n%swant:\n%sprinted:\n%s", asked, want, output)
	}
}

func TestAnotherSystemIsToldAllThatIsMissing(t *testing.T) {
	m := newMachine(t, "ID=fedora", "npm", "python3", "java", "chromium", "Xvfb")
	m.add("node", "exit 1") // too old
	output, asked, ok := m.install()
	if ok || asked != "" || strings.Contains(output, "python") {
		t.Errorf("succeeded: %v, asked %q, printed:\n%s", ok, asked, output)
	}
	wantAll(t, output, "node, version 20 or later", "xmllint", "firefox", "webkit_driver")
}

func TestAFailedInstallationNamesWhatIsLeft(t *testing.T) {
	m := newMachine(t, "ID=debian", "node", "npm", "python3", "java", "chromium", "firefox", "Xvfb", "WebKitWebDriver")
	m.add("apt-get", "exit 100")
	output, _, ok := m.install()
	if ok {
		t.Error("it succeeded")
	}
	wantAll(t, output, "xmllint, which Debian calls libxml2-utils")
}
