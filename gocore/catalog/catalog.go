// Package catalog finds protocols by the names that users type.
package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/protocol/bvr"
	"github.com/hopbridge/hopbridge/gocore/protocol/cldp"
	"github.com/hopbridge/hopbridge/gocore/protocol/dcbm"
	"github.com/hopbridge/hopbridge/gocore/protocol/diffusion"
	"github.com/hopbridge/hopbridge/gocore/protocol/facetree"
	"github.com/hopbridge/hopbridge/gocore/protocol/gdstr"
	"github.com/hopbridge/hopbridge/gocore/protocol/geoflood"
	"github.com/hopbridge/hopbridge/gocore/protocol/gpsr"
	"github.com/hopbridge/hopbridge/gocore/protocol/grab"
	"github.com/hopbridge/hopbridge/gocore/protocol/greedy"
	"github.com/hopbridge/hopbridge/gocore/protocol/grg"
	"github.com/hopbridge/hopbridge/gocore/protocol/mdt"
	"github.com/hopbridge/hopbridge/gocore/protocol/rcdr"
	"github.com/hopbridge/hopbridge/gocore/protocol/vrr"
	"github.com/hopbridge/hopbridge/gocore/protocol/weave"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

var protocols = []routing.Protocol{
	bvr.Protocol(),
	cldp.Protocol(),
	dcbm.Protocol(),
	diffusion.Protocol(),
	facetree.Protocol(),
	gdstr.Protocol(),
	geoflood.Protocol(),
	gpsr.Protocol(),
	grab.Protocol(),
	greedy.Protocol(),
	grg.Protocol(),
	mdt.Protocol(),
	rcdr.Protocol(),
	vrr.Protocol(),
	weave.Protocol(),
}

// Register adds a protocol for the whole program. Call it from an init function.
// It panics if the name is taken.
func Register(protocol routing.Protocol) {
	if _, err := find(protocol.Name); err == nil {
		panic(fmt.Sprintf("the catalog already has a protocol named %q: choose another name", protocol.Name))
	}
	protocols = append(protocols, protocol)
}

// All returns every protocol, sorted by name.
func All() []routing.Protocol {
	return slices.SortedFunc(slices.Values(protocols), func(a, b routing.Protocol) int {
		return strings.Compare(a.Name, b.Name)
	})
}

// Parse reads a protocol with its options, written as name:key=value:key=value.
func Parse(text string) (routing.Spec, error) {
	parts := strings.Split(text, ":")
	protocol, err := find(strings.ToLower(strings.TrimSpace(parts[0])))
	if err != nil {
		return routing.Spec{}, err
	}
	return protocol.With(parts[1:]...)
}

// UnknownError says that the catalog has no protocol with the given name.
type UnknownError struct{ Name string }

func (e *UnknownError) Error() string {
	var names []string
	for _, protocol := range All() {
		names = append(names, protocol.Name)
	}
	return fmt.Sprintf("unknown protocol %q: use one of %s", e.Name, strings.Join(names, ", "))
}

func find(name string) (routing.Protocol, error) {
	for _, protocol := range protocols {
		if protocol.Name == name {
			return protocol, nil
		}
	}
	return routing.Protocol{}, &UnknownError{name}
}
