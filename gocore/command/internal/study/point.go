package study

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
)

// unset is accepted by every setting, and cancels the value from an earlier layer.
const unset = "default"

// point is one scenario of a sweep, as it is being checked.
type point struct {
	draft
	simulator string
	given     table
	// values are the settings as the results show them.
	values map[string]any
	notes  []string
}

// topologies caches the files that have been read, because many points share one file.
type topologies map[topology.Source]*topology.Topology

// newPoint reads each setting, and the file of nodes.
func (e *experiment) newPoint(given table, simulator string, files topologies) (*point, error) {
	p := &point{draft: draft{obstacles: e.obstacles}, simulator: simulator, given: maps.Clone(given), values: map[string]any{}}
	maps.DeleteFunc(p.given, func(key string, v value) bool { return key != caseKey && v.content == any(unset) })
	defaults := maps.Clone(commonDefaults)
	maps.Copy(defaults, simulators[simulator].defaults)
	// Churn needs some nodes or links that are down, to bring them up. Their share does not depend on the churn
	// rate, so that a sweep of the rate changes nothing else.
	for churn, spare := range map[string]string{"node_churn": "nodes_down", "link_churn": "missing_links"} {
		if p.given[churn].given() {
			defaults[spare] = 0.1
		}
	}
	if p.given["partition_at"].given() {
		defaults["partition_for"] = maxSeconds
	}
	for _, key := range keys {
		v := p.given[key.name]
		if !v.given() {
			v = value{content: defaults[key.name], key: key.name}
		}
		var err error
		switch otherSimulator := key.simulators != nil && !slices.Contains(key.simulators, simulator); {
		case !v.given():
		case otherSimulator && v.file != "" && e.options["sim"].flag != "":
			p.note("The study's %s is left out, since --sim %s has no such setting.", key.name, simulator)
		case otherSimulator:
			err = v.locate(fmt.Errorf("%s is only for --sim %s: use that, or leave it out", v.name(), strings.Join(key.simulators, " or ")))
		default:
			p.values[key.name], err = key.read(&p.draft, v)
		}
		if err != nil {
			return nil, err
		}
	}
	if name := p.given[caseKey]; name.given() {
		p.values[caseKey] = name.content
	}
	return p, p.readTopology(files)
}

func (p *point) note(format string, args ...any) {
	p.notes = append(p.notes, fmt.Sprintf(format, args...))
}

func (p *point) readTopology(files topologies) (err error) {
	if p.source.Nodes == "" {
		for _, key := range []string{"links", "columns"} {
			if p.given[key].given() {
				return p.given[key].errorf("goes with a file of nodes: give nodes a file, which may be the edge list itself")
			}
		}
		if p.Nodes == 0 {
			return p.given["nodes"].errorf("is empty: give a count, or a file's path")
		}
		return nil
	}
	if files[p.source] == nil {
		files[p.source], err = topology.Read(p.source)
	}
	if errors.Is(err, fs.ErrNotExist) && !exists(p.source.Nodes) {
		return p.given["nodes"].errorf("is neither a whole number nor a file that exists: give a count, or a file's path, which in a study is relative to the study's folder")
	}
	if err != nil {
		return err
	}
	p.Topology = files[p.source]
	p.notes = append(p.notes, p.Topology.Notes...)
	switch rangeGiven := p.given["range"].given(); {
	case p.Topology.Links != nil && rangeGiven:
		p.note("The file gives the links, so the range has no effect.")
	case p.Topology.Range > 0 && !rangeGiven:
		p.Range, p.values["range"] = p.Topology.Range, p.Topology.Range
	}
	if end := p.Topology.End.Seconds(); end > 0 && end < p.WarmUp+p.Learning+p.Duration {
		p.note("The mobility trace ends after %.6g s, before the traffic does. From then on its nodes stand still.", end)
	}
	return nil
}

// finish checks the settings against each other, the protocols and the simulator, and fixes the area.
func (p *point) finish(protocols []protocol, routes value) error {
	var names []string
	for _, protocol := range protocols {
		if node, lacking := p.WithoutPosition(); lacking && protocol.traits.NeedsPosition {
			return fmt.Errorf("%s: line %d: node %q has no position, and %s routes by position: give every node one, or leave %s out",
				p.source.Nodes, node.Line, node.Name, protocol.label, protocol.label)
		}
		names = append(names, protocol.name)
	}
	if err := p.resolveSink(protocols); err != nil {
		return err
	}
	err := p.Check()
	if adapt := simulators[p.simulator].adapt; err == nil && adapt != nil {
		err = adapt(&p.Settings, names)
	}
	if err == nil {
		p.Settings, err = p.Fitted()
	}
	if err == nil {
		err = p.CheckSize()
	}
	if keyErr := (*scenario.KeyError)(nil); errors.As(err, &keyErr) {
		p.given["routes"] = routes
		return p.settingFor(keyErr.Key).errorf("%s", keyErr.Problem)
	}
	if err != nil {
		return p.settingFor("obstacles").locate(err)
	}
	is3D := p.Is3D()
	for _, protocol := range protocols {
		if protocol.traits.PlaneOnly && is3D {
			p.note("%s routes in a plane, and these positions are in 3D: it ignores z, and may therefore lose packets.", protocol.label)
		}
	}
	return nil
}

// settingFor returns a setting as the user gave it, or else its default, for use in an error.
func (p *point) settingFor(key string) value {
	v := p.given[key]
	if !v.given() {
		v.key = key
	}
	return v.with(p.values[key])
}
