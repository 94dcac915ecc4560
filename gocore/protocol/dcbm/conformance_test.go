package dcbm

import (
	"testing"

	"github.com/hopbridge/hopbridge/gocore/conformance"
)

// The catalog's tests cover the defaults.
func TestConformanceOfTheOtherChoices(t *testing.T) {
	spec, err := Protocol().With("propagation=fast", "cost=energy", "ack=link", "sink=2")
	if err != nil {
		t.Fatal(err)
	}
	conformance.Run(t, spec)
}
