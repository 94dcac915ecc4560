package study

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator/ns3"
	"github.com/hopbridge/hopbridge/gocore/internal/gauge"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// protocol is a Hopbridge protocol with its options, or a protocol that is built into ns-3.
type protocol struct {
	// label is what the user typed, and name is its canonical spelling.
	label, name string
	builtIn     bool
	traits      routing.Traits
	// sink is the node number in the protocol's sink option, or 0 if the option is not set.
	sink   int
	gauges []gauge.Gauge
}

func parseProtocol(label string) (protocol, error) {
	p := protocol{label: strings.TrimSpace(label)}
	name, _, hasOptions := strings.Cut(strings.ToLower(p.label), ":")
	spec, err := catalog.Parse(p.label)
	var unknown *catalog.UnknownError
	p.builtIn = slices.Contains(ns3.BuiltIn(), name)
	switch {
	case p.builtIn && hasOptions:
		return p, fmt.Errorf("%s is the simulator's own, and runs with its defaults: write it without options", name)
	case p.builtIn:
		p.name = name
	case errors.As(err, &unknown) && strings.Contains(name, "="):
		return p, fmt.Errorf("%q is an option, not a protocol: join options with colons, as in vrr:hello=2s:misses=3", p.label)
	case errors.As(err, &unknown):
		return p, fmt.Errorf("%w, %s", err, strings.Join(ns3.BuiltIn(), ", "))
	case err != nil:
		return p, err
	default:
		p.name, p.traits, p.sink, p.gauges = spec.String(), spec.Traits(), spec.Sink(), gauge.Of(spec)
	}
	return p, nil
}

// parseProtocols reads a list of names, or one string of names separated by commas.
func parseProtocols(list value) ([]protocol, error) {
	var protocols []protocol
	for _, entry := range list.list() {
		text, err := entry.text()
		if err != nil {
			return nil, err
		}
		for _, label := range strings.Split(text, ",") {
			if strings.TrimSpace(label) == "" {
				continue
			}
			p, err := parseProtocol(label)
			if err == nil && slices.ContainsFunc(protocols, func(other protocol) bool { return other.name == p.name }) {
				err = fmt.Errorf("%s is given twice: keep one", p.label)
			}
			if err != nil {
				return nil, list.locate(err)
			}
			protocols = append(protocols, p)
		}
	}
	if protocols == nil {
		return nil, list.locate(fmt.Errorf("%s is empty: name one or more, such as vrr,gpsr", list.name()))
	}
	return protocols, nil
}
