package gfg

import (
	"testing"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestRecentStepsAreBoundedAndAge(t *testing.T) {
	var recent recentSteps
	for i := range maxSteps + 1 {
		s := step{tag: uint32(i)}
		isNew := recent.add(s, routing.Time(i))
		isNewAgain := recent.add(s, routing.Time(i))
		if !isNew || isNewAgain {
			t.Fatalf("step %d should be new the first time, and a duplicate the second time", i)
		}
	}
	if len(recent) != maxSteps || recent[0].tag != 1 {
		t.Errorf("%d steps are kept, from %+v on", len(recent), recent[0])
	}
	recent.expire(stepLifetime + maxSteps - 1)
	if len(recent) != 1 {
		t.Errorf("%d steps are left, want only the newest", len(recent))
	}
}
