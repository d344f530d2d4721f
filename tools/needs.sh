#!/bin/sh
# Knows the programs that the tests, linters and benchmarks need besides Go.
#
#   tools/needs.sh install test|lint|bench...   installs what is missing on Debian and Ubuntu, and elsewhere names it
#   tools/needs.sh path NAME                    prints where a program is
#
# A variable with the name in capitals, such as CHROMIUM, overrules the search for that program.
set -eu

# One row for each need. Of places or packages with commas between them, the first that exists is taken.
needs() {
	cat <<-'END'
		# name        for   Debian                                 Ubuntu                                 places
		node          test  nodejs                                 snap:node                              node
		npm           test  npm                                    snap:node                              npm
		python        test  python3                                python3                                python3
		xmllint       test  libxml2-utils                          libxml2-utils                          xmllint
		java          test  default-jre-headless                   default-jre-headless                   java
		saxon         test  libsaxonhe-java                        libsaxonhe-java                        /usr/share/java/Saxon-HE.jar
		xz            test  xz-utils                               xz-utils                               xz
		bzip2         test  bzip2                                  bzip2                                  bzip2
		zip           test  zip                                    zip                                    zip
		sevenzip      test  p7zip-full,7zip                        p7zip-full,7zip                        7z
		chromium      test  chromium-headless-shell,chromium       snap:chromium                          chromium-headless-shell,chromium,chromium-browser,google-chrome
		firefox       test  firefox-esr                            snap:firefox                           firefox-esr,firefox
		full_chromium bench chromium                               snap:chromium                          chromium,chromium-browser,google-chrome
		xmlstarlet    bench xmlstarlet                             xmlstarlet                             xmlstarlet
		jq            bench jq                                     jq                                     jq
		nginx         bench nginx-light                            nginx-light                            nginx,/usr/sbin/nginx
		gnu_time      bench time                                   time                                   /usr/bin/time
		cxx           bench g++                                    g++                                    g++
		sdsl          bench libsdsl-dev                            libsdsl-dev                            /usr/include/sdsl/bp_support.hpp
		shellcheck    lint  shellcheck                             shellcheck                             shellcheck
	END
	[ "$(uname)" != Linux ] || cat <<-'END'
		fonts         test  fonts-dejavu-core                      fonts-dejavu-core                      /usr/share/fonts/*/DejaVuSans.ttf,/usr/share/fonts/*/*/DejaVuSans.ttf
		xvfb          test  xvfb                                   xvfb                                   Xvfb
		webkit_driver test  webkit2gtk-driver,webkitgtk-webdriver  webkit2gtk-driver,webkitgtk-webdriver  WebKitWebDriver
		minibrowser   test  webkit2gtk-driver,webkitgtk-webdriver  webkit2gtk-driver,webkitgtk-webdriver  /usr/lib*/webkit*/MiniBrowser,/usr/lib/*/webkit*/MiniBrowser
	END
}

NODE_VERSION=20

fail() {
	printf '%s\n' "$@" >&2
	exit 1
}

words() { echo "$1" | tr , ' '; }

# works NAME PATH: whether what was found will do.
works() {
	case $1 in
	node) "$2" -e "process.exit(parseInt(process.versions.node) < $NODE_VERSION ? 1 : 0)" ;;
	# Ubuntu's packages of the browsers hold only a script, which fails until the snap is installed.
	*chromium | firefox) ! grep -qsI 'snap install' "$2" || "$2" --version ;;
	esac >/dev/null 2>&1 </dev/null
}

# locate NAME PLACES: prints the first place that has it.
locate() {
	printenv "$(echo "$1" | tr '[:lower:]' '[:upper:]')" && return
	for place in $(words "$2"); do
		case $place in
		/*) ;;
		*) place=$(command -v "$place") || continue ;;
		esac
		if [ -e "$place" ] && works "$1" "$place"; then
			echo "$place"
			return
		fi
	done
	return 1
}

# missing PURPOSE...: prints the name of each need that is not met, and its packages on Debian and on Ubuntu.
missing() {
	needs | while read -r name purpose debian ubuntu places; do
		case " $* " in
		*" $purpose "*) locate "$name" "$places" >/dev/null || echo "$name $debian $ubuntu" ;;
		esac
	done
}

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# available PACKAGES: prints the first that apt has.
available() {
	for package in $(words "$1"); do
		if apt-cache show "$package" 2>/dev/null | grep -q '^Package:'; then break; fi
	done
	echo "$package"
}

# install_packages PACKAGES...: a failure is left for the caller to find, with all else that is missing.
install_packages() {
	debs='' snaps=''
	for choices; do
		case $choices in
		snap:*) snaps="$snaps ${choices#snap:}" ;;
		*) debs="$debs $choices" ;;
		esac
	done
	if [ -n "$debs" ]; then
		echo "Some programs are missing. Updating apt's lists, as root."
		as_root apt-get -qq update || true
		debs=$(for choices in $debs; do available "$choices"; done | xargs)
		echo "Installing with apt-get: $debs"
		# shellcheck disable=SC2086 # a list of words
		as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends $debs || true
	fi
	for snap in $snaps; do
		echo "Installing with snap, as root: $snap"
		# Node's snap asks for --classic, and the others ignore it.
		as_root snap install --classic "$snap" || true
	done
}

# Prints the column of missing's output that has this system's packages, if any has.
package_column() {
	family=$(sed -n 's/^ID\(_LIKE\)\{0,1\}=//p' "${OS_RELEASE:-/etc/os-release}" 2>/dev/null) || true
	case $family in
	*ubuntu*) echo 3 ;;
	*debian*) echo 2 ;;
	esac
}

install() {
	column=$(package_column)
	# shellcheck disable=SC2046 # a list of words
	[ -z "$column" ] || install_packages $(missing "$@" | cut -d ' ' -f "$column" | sort -u)

	left=$(missing "$@" | while read -r name debian _; do
		case $name in
		node) echo "  node, version $NODE_VERSION or later" ;;
		*) echo "  $name, which Debian calls ${debian%%,*}" ;;
		esac
	done)
	[ -z "$left" ] || fail "These are missing:" "$left" \
		"Install them. If one is in an unusual place, name it in a variable, as in CHROMIUM=/opt/chrome/chrome."
}

case ${1-}:$# in
install:1) fail "Say what for: test, lint or bench." ;;
install:*)
	shift
	install "$@"
	;;
path:2)
	places=$(needs | awk -v name="$2" '$1 == name { print $5 }')
	locate "$2" "$places" || fail "$2 is missing. \`make test\` installs it, or says how."
	;;
*) fail "Usage: $0 install test|lint|bench... | path NAME" ;;
esac
