package screen

import "os"

// Windows has no job control.
const canStop = false

func stop() {}

func notifyResume(chan<- os.Signal) {}
