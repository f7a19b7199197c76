//go:build unix

package screen

import (
	"os"
	"os/signal"
	"syscall"
	"time"
)

const canStop = true

// stop stops the whole job, and returns when it is continued. A job that no
// shell controls is not stopped at all, hence the time limit.
func stop() {
	continued := make(chan os.Signal, 1)
	notifyResume(continued)
	defer signal.Stop(continued)
	_ = syscall.Kill(0, syscall.SIGTSTP)
	select {
	case <-continued:
	case <-time.After(250 * time.Millisecond):
	}
}

func notifyResume(c chan<- os.Signal) { signal.Notify(c, syscall.SIGCONT) }
