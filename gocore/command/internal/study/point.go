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

// unset is a value of any setting, which takes back what an earlier layer gave it.
const unset = "default"

// point is one scenario of a sweep, as it is being checked.
type point struct {
	draft
	simulator string
	given     table
	// values are as a result shows them.
	values map[string]any
	notes  []string
}

// layouts keeps the files that have been read, which many points share.
type layouts map[topology.Source]*topology.Topology

// newPoint reads each setting, and the file of nodes.
func (e *experiment) newPoint(given table, simulator string, files layouts) (*point, error) {
	p := &point{draft: draft{obstacles: e.obstacles}, simulator: simulator, given: maps.Clone(given), values: map[string]any{}}
	maps.DeleteFunc(p.given, func(key string, v value) bool { return key != caseKey && v.content == any(unset) })
	defaults := maps.Clone(commonDefaults)
	maps.Copy(defaults, simulators[simulator].defaults)
	// Churn swaps what is there for what is not. The shares do not follow its rate, so that a sweep of that changes nothing else.
	for churn, spare := range map[string]string{"node_churn": "nodes_down", "link_churn": "missing_links"} {
		if p.given[churn].given() {
			defaults[spare] = 0.1
		}
	}
	if p.given["partition_at"].given() {
		defaults["partition_for"] = longest
	}
	for _, key := range keys {
		v := p.given[key.name]
		if !v.given() {
			v = value{content: defaults[key.name], key: key.name}
		}
		var err error
		switch foreign := key.simulators != nil && !slices.Contains(key.simulators, simulator); {
		case !v.given():
		case foreign && v.file != "" && e.options["sim"].flag != "":
			p.note("The study's %s is left out, since --sim %s has no such setting.", key.name, simulator)
		case foreign:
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
	return p, p.readLayout(files)
}

func (p *point) note(format string, args ...any) {
	p.notes = append(p.notes, fmt.Sprintf(format, args...))
}

func (p *point) readLayout(files layouts) (err error) {
	if p.source.Nodes == "" {
		for _, key := range []string{"links", "columns"} {
			if p.given[key].given() {
				return p.given[key].fault("goes with a file of nodes: give nodes a file, which may be the edge list itself")
			}
		}
		if p.Nodes == 0 {
			return p.given["nodes"].fault("is empty: give a count, or a file's path")
		}
		return nil
	}
	if files[p.source] == nil {
		files[p.source], err = topology.Read(p.source)
	}
	if errors.Is(err, fs.ErrNotExist) && !exists(p.source.Nodes) {
		return p.given["nodes"].fault("is neither a whole number nor a file that exists: give a count, or a file's path, which in a study counts from its folder")
	} else if err != nil {
		return err
	}
	p.Topology = files[p.source]
	p.notes = append(p.notes, p.Topology.Notes...)
	switch ranged := p.given["range"].given(); {
	case p.Topology.Links != nil && ranged:
		p.note("The file gives the links, so the range has no effect.")
	case p.Topology.Range > 0 && !ranged:
		p.Range, p.values["range"] = p.Topology.Range, p.Topology.Range
	}
	if end := p.Topology.End.Seconds(); end > 0 && end < p.WarmUp+p.Learning+p.Duration {
		p.note("The trace ends after %.6g s, before the traffic does. From then on its nodes stand still.", end)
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
	if err := p.agreeOnSink(protocols); err != nil {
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
	if culprit := (*scenario.KeyError)(nil); errors.As(err, &culprit) {
		p.given["routes"] = routes
		return p.blame(culprit.Key).fault("%s", culprit.Problem)
	} else if err != nil {
		return p.blame("obstacles").locate(err)
	}
	inSpace := p.Is3D()
	for _, protocol := range protocols {
		if protocol.traits.PlaneOnly && inSpace {
			p.note("%s routes in a plane, and these positions are in 3D: it ignores z, and can lose packets for that.", protocol.label)
		}
	}
	return nil
}

// blame returns a setting as the user gave it, or else its default.
func (p *point) blame(key string) value {
	v := p.given[key]
	if !v.given() {
		v.key = key
	}
	return v.with(p.values[key])
}
