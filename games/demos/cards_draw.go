package demos

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

// Draw shows at once that a card was taken. But the other player may turn out
// to have taken it first, so its face comes only from the settled world.
func (w *cards) Draw(v engine.View) picture.Picture {
	settled := v.Settled.(*cards)
	me, other := v.Player, 1-v.Player
	return picture.Overlay(
		picture.Lettering(w.news(v, settled)),
		w.hands[other].draw(other, v.Names[other], hand{}, 1),
		w.hands[me].draw(me, v.Names[me], settled.hands[me], -1),
		picture.SolidRectangle(38, 20).Colored(picture.RGB(12, 48, 36)),
	)
}

func (w *cards) news(v engine.View, settled *cards) string {
	if settled.left > 0 {
		return fmt.Sprintf("Nearest to 21 wins. %.0f s left", math.Ceil(max(w.left, 0).Seconds()))
	}
	switch leaders := settled.Score().Leaders; len(leaders) {
	case 0:
		return "Nobody wins"
	case 1:
		return v.Names[leaders[0]] + " wins"
	}
	return "A tie"
}

// draw lays h out on one side of the table, with only the known cards face up.
func (h hand) draw(p engine.Player, label string, known hand, side float64) picture.Picture {
	if len(known.cards) > 0 {
		label += fmt.Sprintf(": %d", known.total())
	}
	if h.standing {
		label += " (stands)"
	}
	places := slices.Repeat([]picture.Picture{picture.SolidRectangle(5, 7).Colored(picture.RGB(8, 36, 27))}, 5)
	for i := range h.cards {
		places[i] = picture.Overlay(picture.SolidRectangle(4, 6).Colored(p.Color().Darker(0.4)), picture.SolidRectangle(5, 7).Colored(p.Color()))
	}
	for i, card := range known.cards {
		places[i] = cardFace(card)
	}
	for i := range places {
		places[i] = places[i].Translated(6*float64(i-2), 4.5*side)
	}
	return picture.Overlay(picture.Lettering(label).Colored(p.Color()).Translated(0, 9.5*side), picture.Overlay(places...))
}

func cardFace(card int) picture.Picture {
	rank, suit := strings.Fields("A 2 3 4 5 6 7 8 9 10 J Q K")[card%13], []string{"♠", "♥", "♣", "♦"}[card/13]
	ink := []picture.Color{picture.Black, picture.Red.Darker(0.2)}[card/13%2]
	return picture.Overlay(picture.Lettering(" "+rank+suit+" ").Colored(ink), picture.SolidRectangle(5, 7))
}
