package screen

// Windows has no job control.
const canStop = false

func stop() {}
