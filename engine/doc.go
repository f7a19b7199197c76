// Package engine is the contract between a game and lsgame, and the log that
// turns the players' events into one world. It has no I/O, clock or goroutine.
//
// Write a [World] as if for one computer. This is a whole multiplayer game:
//
//	type world struct{ dots []picture.Point }
//
//	func (w *world) Step(dt time.Duration) {}
//
//	func (w *world) Handle(p engine.Player, e engine.Event) {
//		if move, ok := e.(engine.MouseMove); ok {
//			w.dots[p] = move.At
//		}
//	}
//
//	func (w *world) Draw(v engine.View) picture.Picture {
//		var all []picture.Picture
//		for p, at := range w.dots {
//			all = append(all, picture.SolidCircle(1).Colored(engine.Player(p).Color()).At(at))
//		}
//		return picture.Overlay(all...)
//	}
//
//	func main() {
//		cli.Main(engine.Game{
//			Name: "dots", MinPlayers: 1, MaxPlayers: 8,
//			Start: func(s engine.Setup) engine.World {
//				return &world{dots: make([]picture.Point, s.Players)}
//			},
//		})
//	}
//
// Every peer runs the same calls on a world of its own, and the engine rolls
// that world back when an event arrives late. So Start, Step and Handle may
// depend only on the world and their arguments. "lsgame vet" and package
// gametest find the places where they do not.
package engine
