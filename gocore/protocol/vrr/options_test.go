package vrr

import (
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/conformance"
	"github.com/hopbridge/hopbridge/gocore/ideal"
)

// The catalog's test covers the defaults.
func TestConformanceWithOtherOptions(t *testing.T) {
	for _, options := range [][]string{{"local-repair=false", "vset=2", "hold-requests=false"},
		{"early-hello=true", "detours=true", "farewell=true"},
		{"link-quality=0.7", "hello=2s", "misses=3"}} {
		spec := specWith(t, options...)
		t.Run(spec.String(), func(t *testing.T) { conformance.Run(t, spec) })
	}
}

func TestOddVsetIsRefused(t *testing.T) {
	if _, err := Protocol().With("vset=5"); err == nil || !strings.Contains(err.Error(), "use 4 or 6") {
		t.Errorf("the error is %v", err)
	}
}

func TestLargestVsetFitsTheSmallestFrame(t *testing.T) {
	converged(t, ideal.Config{World: line(40), MaxFrame: 96}, "vset=16").mustDeliver()
}
