// Package wine runs Windows builds of Go programs under Wine, as a user who may not make symbolic links.
package wine

import (
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// Debian's commands wine and wineserver are scripts, which ask for 32-bit Wine and stop the server after each program.
const (
	loader = "/usr/lib/wine/wine64"
	server = "/usr/lib/wine/wineserver64"
)

//go:embed shim/shim.c
var shimSource string

// Install makes a Wine prefix in the test cache, unless it is there, and returns its folder.
// A prefix holds the drive C: and the registry.
var Install = sync.OnceValues(func() (string, error) {
	return oracle.Install("wine", []string{shimSource}, func(prefix string) error {
		boot := exec.Command(loader, "wineboot", "--init")
		// The server has written the registry when it ends.
		wait := exec.Command(server, "--wait")
		compile := exec.Command("x86_64-w64-mingw32-gcc", "-shared", "-Wall", "-Werror", "-x", "c", "-",
			"-o", filepath.Join(prefix, "drive_c/windows/system32/bcryptprimitives.dll"), "-lbcrypt", "-lntdll")
		compile.Stdin = strings.NewReader(shimSource)
		for _, cmd := range []*exec.Cmd{boot, wait, compile} {
			cmd.Env = environment(prefix)
			if out, err := cmd.CombinedOutput(); err != nil {
				return fmt.Errorf("%s: %w\n%s", cmd, err, out)
			}
		}
		return nil
	})
})

func environment(prefix string) []string {
	return append(os.Environ(),
		"WINEPREFIX="+prefix,
		"WINEDEBUG=-all",
		// Wine would offer to download .NET and a browser, and add to the desktop's menus.
		"WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=",
		"DISPLAY=",
		// The locale is how Wine reads the names of files.
		"LC_ALL=C.UTF-8",
	)
}
