package scratch

import (
	"errors"

	"golang.org/x/sys/windows"
)

// stillActive is the exit code of a process that is running.
const stillActive = 259

// hasEnded asks for the exit code, since a process that has ended can be opened for as long as any program holds on to it.
func hasEnded(pid int) bool {
	process, err := windows.OpenProcess(windows.PROCESS_QUERY_LIMITED_INFORMATION, false, uint32(pid))
	if err != nil {
		return errors.Is(err, windows.ERROR_INVALID_PARAMETER) // no process has this id
	}
	defer func() { _ = windows.CloseHandle(process) }()
	var code uint32
	return windows.GetExitCodeProcess(process, &code) == nil && code != stillActive
}
