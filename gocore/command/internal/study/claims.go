package study

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
	"github.com/hopbridge/hopbridge/gocore/internal/gauge"
)

var relations = []results.Relation{results.Below, results.Above, results.AtMost, results.AtLeast, results.About}

// readMeasure knows the gauges of every protocol, since a flag may leave out the one that a study is about.
func readMeasure(v value, protocols []protocol) (string, error) {
	var names []string
	for _, measure := range append(results.Metrics(), gaugeMeasures(protocols)...) {
		names = append(names, measure.Name)
	}
	for _, other := range catalog.All() {
		if spec, err := other.With(); err == nil {
			for _, g := range gauge.Of(spec) {
				names = append(names, g.Name)
			}
		}
	}
	text, err := v.text()
	if name := plainWord(text); err == nil && slices.Contains(names, name) {
		return name, nil
	}
	return "", v.fault("is not a measure: use one of %s", strings.Join(slices.Compact(slices.Sorted(slices.Values(names))), ", "))
}

func gaugeMeasures(protocols []protocol) (measures []results.Metric) {
	for _, p := range protocols {
		for _, g := range p.gauges {
			measure := results.Metric{Name: g.Name, Label: g.Label, Heading: strings.ReplaceAll(g.Name, "_", " "), Share: g.Readiness, Decimals: 1}
			if g.Readiness {
				measure.Label, measure.Heading = strings.TrimSuffix(g.Label, " (%)")+" (%)", measure.Heading+" %"
			}
			if !slices.ContainsFunc(measures, func(m results.Metric) bool { return m.Name == g.Name }) {
				measures = append(measures, measure)
			}
		}
	}
	return measures
}

func (e *experiment) readClaim(entry value, outline *results.ExperimentOutline, protocols []protocol) (c results.Claim, err error) {
	t, err := entry.table("says", "source", "protocol", "measure", "below", "above", "at_most", "at_least", "about", "within", "times", "where", "against")
	if err != nil {
		return c, err
	}
	given := slices.DeleteFunc(slices.Clone(relations), func(r results.Relation) bool { return !t[string(r)].given() })
	if len(given) != 1 || !t["says"].given() || !t["protocol"].given() || !t["measure"].given() {
		return c, entry.fault("needs says, protocol, measure, and one of below, above, at_most, at_least and about")
	}
	c.Relation = given[0]
	var faults [6]error
	c.Says, faults[0] = t["says"].text()
	c.Source, faults[1] = t["source"].text()
	c.Metric, faults[2] = readMeasure(t["measure"], protocols)
	c.Protocol, faults[3] = labelOf(t["protocol"], protocols)
	c.Where, faults[4] = e.readValues(t["where"])
	faults[5] = readBound(&c, t, outline.Metric(c.Metric), protocols)
	against, err := e.readValues(t["against"])
	c.Against = map[string]any{}
	for key, values := range against {
		if c.Against[key] = values[0]; len(values) > 1 || c.Baselines == nil {
			err = t["against"].fault("names one other point, for a claim against a protocol's figure there")
		}
	}
	return c, cmp.Or(cmp.Or(faults[:]...), err)
}

func readBound(c *results.Claim, t table, measure results.Metric, protocols []protocol) (err error) {
	bound := t[string(c.Relation)]
	text, _ := bound.text() // a list has none
	if _, notNumber := strconv.ParseFloat(text, 64); notNumber == nil {
		if c.Bound, err = bound.number(-1e15, 1e15, ""); err == nil && measure.Share && c.Bound > 1 {
			err = bound.fault("is more than all: give a share, from 0 to 1, as 0.95 for 95%%")
		}
	} else {
		for _, rival := range bound.list() {
			label, badLabel := labelOf(rival, protocols)
			c.Baselines, err = append(c.Baselines, label), cmp.Or(err, badLabel)
		}
		if c.Baselines == nil || slices.Contains(c.Baselines, c.Protocol) && !t["against"].given() {
			err = cmp.Or(err, bound.fault("needs a figure, or other protocols, or this one with against = { ... }"))
		}
	}
	switch c.Times = 1; {
	case err != nil:
	case t["within"].given() != (c.Relation == results.About):
		err = bound.fault("takes within if, and only if, it is about: write about = 110, within = 10")
	case t["times"].given() && c.Baselines == nil:
		err = t["times"].fault("multiplies another protocol's figure, and the claim has none: leave it out")
	case t["times"].given():
		c.Times, err = t["times"].number(0, 1e9, "")
	}
	if err == nil && c.Relation == results.About {
		if c.Within, err = t["within"].number(0, 1e15, ""); err == nil && measure.Share && math.Abs(c.Within) >= 1 {
			err = t["within"].fault("is everything: give a share, as 0.02 for two points")
		}
	}
	return err
}

// labelOf returns the experiment's spelling of a protocol. One that it does not run is kept, and reported as not tested.
func labelOf(v value, protocols []protocol) (string, error) {
	text, err := v.text()
	if err != nil {
		return "", err
	}
	p, err := parseProtocol(text)
	if at := slices.IndexFunc(protocols, func(other protocol) bool { return other.name == p.name }); at >= 0 {
		p = protocols[at]
	}
	return p.label, v.locate(err)
}

// readValues reads a table such as { nodes = [25, 50], speed = 0 }, with each value as points have it.
func (e *experiment) readValues(v value) (map[string][]any, error) {
	t, err := v.table(append(keyNames(), caseKey)...)
	values := map[string][]any{}
	for _, name := range t.keysInOrder() {
		list := t[name].list()
		if isOneValue(t[name]) {
			list = []value{t[name]}
		} else if len(list) == 0 {
			return nil, t[name].fault("is an empty list: give it a value, or leave it out")
		}
		for _, element := range list {
			key, isSetting := keyNamed(name)
			if !isSetting {
				key.read = func(_ *draft, v value) (any, error) { return v.text() }
			}
			one, bad := key.read(&draft{obstacles: e.obstacles}, element)
			values[name], err = append(values[name], one), cmp.Or(err, bad)
		}
	}
	return values, err
}
