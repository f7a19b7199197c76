// Package e2e tests the real binary, as its users run it.
package e2e

import (
	"testing"

	"github.com/lsgame/lsgame/internal/bintest"
)

func TestMain(m *testing.M) { bintest.Main(m) }
