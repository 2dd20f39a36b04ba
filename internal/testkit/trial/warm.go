package main

import (
	"bufio"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/aarmerge/aarmerge/internal/tool/jvm"
)

// R8 spends most of a run in code that the JVM has not compiled yet, so the trial keeps one JVM for all runs.
// aarmerge finds this program on its PATH under the name java. Started so, it hands R8's arguments to that JVM.

//go:embed R8Server.java
var r8ServerSource string

const javaVariable, socketVariable = "TRIAL_JAVA", "TRIAL_R8_SOCKET"

// startR8Server starts the JVM, which ends with this program. It returns the environment that leads aarmerge to it.
func startR8Server(dir string) ([]string, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	source, socket := filepath.Join(dir, "R8Server.java"), filepath.Join(dir, "r8.socket")
	err = errors.Join(os.Symlink(self, filepath.Join(dir, "java")), os.WriteFile(source, []byte(r8ServerSource), 0o666))
	if err != nil {
		return nil, err
	}
	server := exec.Command(jvm.Find(), "-XX:+UseSerialGC", "-Xms3g", "-Xmn2g", source, socket)
	server.Stderr = os.Stderr
	printed, err := server.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := server.Start(); err != nil {
		return nil, err
	}
	if _, err := bufio.NewReader(printed).ReadString('\n'); err != nil {
		return nil, fmt.Errorf("R8's JVM did not start: %w", errors.Join(err, server.Wait()))
	}
	path := dir + string(filepath.ListSeparator) + os.Getenv("PATH")
	return []string{"PATH=" + path, javaVariable + "=" + jvm.Find(), socketVariable + "=" + socket}, nil
}

// actAsJava does what the program java would with the arguments.
func actAsJava(args []string) error {
	mainClass := slices.Index(args, "com.android.tools.r8.R8")
	if mainClass < 1 {
		java := os.Getenv(javaVariable)
		return syscall.Exec(java, append([]string{java, "-XX:+UseSerialGC", "-XX:-UsePerfData"}, args...), os.Environ())
	}
	server, err := net.DialUnix("unix", nil, &net.UnixAddr{Name: os.Getenv(socketVariable)})
	if err != nil {
		return err
	}
	defer func() { _ = server.Close() }()
	jar := args[mainClass-1]
	_, err = io.WriteString(server, jar+"\n"+strings.Join(args[mainClass+1:], "\n")+"\n")
	if err := errors.Join(err, server.CloseWrite()); err != nil {
		return err
	}
	answer, err := io.ReadAll(server)
	printed, succeeded := strings.CutPrefix(string(answer), "0")
	fmt.Print(strings.TrimPrefix(printed, "1"))
	if !succeeded {
		return errors.Join(err, errors.New("R8 failed"))
	}
	return err
}
