// Lsgame plays real-time multiplayer games in a terminal. Beside the commands
// that cli.Main gives every game, it has the server and the tools for authors.
package main

import (
	"os"

	"github.com/lsgame/lsgame/internal/app"
	"github.com/lsgame/lsgame/internal/bundled"
	"github.com/lsgame/lsgame/internal/scaffold"
	"github.com/lsgame/lsgame/internal/server"
	"github.com/lsgame/lsgame/internal/vet"
)

func main() {
	vet.RunAsTool()
	os.Exit(app.Run(bundled.Games(), scaffold.Command(), vet.Command(), server.Command()))
}
