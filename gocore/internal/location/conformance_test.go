package location_test

import (
	"slices"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/conformance"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// geographic returns the protocols of the catalog that use the oracle by default.
func geographic(t *testing.T) []routing.Protocol {
	return slices.DeleteFunc(catalog.All(), func(p routing.Protocol) bool { return !parse(t, p.Name).Traits().NeedsOracle })
}

func parse(t testing.TB, text string) routing.Spec {
	t.Helper()
	spec, err := catalog.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

func TestEveryGeographicProtocolConformsWithTheService(t *testing.T) {
	for _, protocol := range geographic(t) {
		t.Run(protocol.Name, func(t *testing.T) {
			t.Parallel()
			conformance.Run(t, parse(t, protocol.Name+":location=service"))
		})
	}
}
