package seat

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"
)

func kept(t *testing.T, dir, code, name string) *Secret {
	t.Helper()
	s := Fresh()
	if err := s.Keep(dir, code, name); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Release)
	return s
}

func TestASecretIsFreeOnlyWhenItsProcessIsGone(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "seats")
	ann := kept(t, dir, "BCDF", "../ann")
	if Reclaim(dir, "BCDF", "../ann") != nil {
		t.Error("a secret in use was taken")
	}
	ann.Release()
	if Reclaim(dir, "BCDFGHJK", "../ann") != nil {
		t.Error("another room's secret was taken")
	}
	again := Reclaim(dir, "BCDF", "anne")
	if again == nil || !again.Key.Equal(ann.Key) {
		t.Fatal("the secret did not come back")
	}
	if info, err := os.Stat(again.path); err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("others may read it: %v, %v", info, err)
	}
	again.Discard()
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}

func TestOfTwoFreeSecretsTheNameDecides(t *testing.T) {
	dir := t.TempDir()
	secrets := map[string]*Secret{"ann": kept(t, dir, "BCDF", "ann"), "bob": kept(t, dir, "BCDF", "bob")}
	for _, s := range secrets {
		s.Release()
	}
	for name, want := range secrets {
		got := Reclaim(dir, "BCDF", name)
		if got.Release(); !got.Key.Equal(want.Key) {
			t.Errorf("%s got the other's seat", name)
		}
	}
}

func TestDamagedAndOldSecretsAreClearedAway(t *testing.T) {
	dir := t.TempDir()
	damaged, old := kept(t, dir, "BCDF", "ann"), kept(t, dir, "GHJK", "ann")
	damaged.Release()
	old.Release()
	if err := errors.Join(os.Truncate(damaged.path, 5), os.Chtimes(old.path, time.Time{}, time.Now().Add(-2*keep))); err != nil {
		t.Fatal(err)
	}
	if Reclaim(dir, "BCDF", "ann") != nil {
		t.Error("a damaged secret was taken")
	}
	if kept(t, dir, "LMNP", "ann"); len(list(dir)) != 1 {
		t.Errorf("%d secrets are on disk", len(list(dir)))
	}
}
