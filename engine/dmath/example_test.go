package dmath_test

import (
	"fmt"

	"github.com/lsgame/lsgame/engine/dmath"
)

// Every machine prints these very digits.
func Example() {
	fmt.Println(dmath.Sin(1))
	fmt.Println(dmath.Pow(0.5, 0.0625))
	// Output:
	// 0.8414709848078965
	// 0.9576032806985737
}
