// Package cli makes any game a whole program, with a menu and the commands
// list, play, host, join, replay, check and doctor:
//
//	func main() {
//		cli.Main(engine.Game{Name: "tag", MinPlayers: 2, MaxPlayers: 4, Start: start})
//	}
package cli

import (
	"os"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/internal/app"
)

// Main runs the command line with the given games, and exits. Given one game
// for one player, such as a drawing, it shows that without a menu.
func Main(games ...engine.Game) { os.Exit(app.Run(games)) }
