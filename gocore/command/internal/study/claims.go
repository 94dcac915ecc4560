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

// readMetric accepts the gauges of every protocol, since a flag may leave out the protocol that a study is about.
func readMetric(v value, protocols []protocol) (string, error) {
	var names []string
	for _, metric := range append(results.Metrics(), gaugeMetrics(protocols)...) {
		names = append(names, metric.Name)
	}
	for _, other := range catalog.All() {
		if spec, err := other.With(); err == nil {
			for _, g := range gauge.Of(spec) {
				names = append(names, g.Name)
			}
		}
	}
	text, err := v.text()
	if name := normalizeKey(text); err == nil && slices.Contains(names, name) {
		return name, nil
	}
	return "", v.errorf("is not a metric: use one of %s", strings.Join(slices.Compact(slices.Sorted(slices.Values(names))), ", "))
}

func gaugeMetrics(protocols []protocol) (metrics []results.Metric) {
	for _, p := range protocols {
		for _, g := range p.gauges {
			metric := results.Metric{Name: g.Name, Label: g.Label, Heading: strings.ReplaceAll(g.Name, "_", " "), Share: g.Readiness, Decimals: 1}
			if g.Readiness {
				metric.Label, metric.Heading = strings.TrimSuffix(g.Label, " (%)")+" (%)", metric.Heading+" %"
			}
			if !slices.ContainsFunc(metrics, func(m results.Metric) bool { return m.Name == g.Name }) {
				metrics = append(metrics, metric)
			}
		}
	}
	return metrics
}

func (e *experiment) readClaim(entry value, outline *results.ExperimentOutline, protocols []protocol) (c results.Claim, err error) {
	t, err := entry.table("says", "source", "protocol", "measure", "below", "above", "at_most", "at_least", "about", "within", "times", "where", "against")
	if err != nil {
		return c, err
	}
	given := slices.DeleteFunc(slices.Clone(relations), func(r results.Relation) bool { return !t[string(r)].given() })
	if len(given) != 1 || !t["says"].given() || !t["protocol"].given() || !t["measure"].given() {
		return c, entry.errorf("needs says, protocol, measure, and one of below, above, at_most, at_least and about")
	}
	c.Relation = given[0]
	var errs [6]error
	c.Says, errs[0] = t["says"].text()
	c.Source, errs[1] = t["source"].text()
	c.Metric, errs[2] = readMetric(t["measure"], protocols)
	c.Protocol, errs[3] = labelOf(t["protocol"], protocols)
	c.Where, errs[4] = e.readValues(t["where"])
	errs[5] = readBound(&c, t, outline.Metric(c.Metric), protocols)
	against, err := e.readValues(t["against"])
	c.Against = map[string]any{}
	for key, values := range against {
		c.Against[key] = values[0]
		if len(values) > 1 || c.Baselines == nil {
			err = t["against"].errorf("must name one other point, and the claim must compare with a protocol there")
		}
	}
	return c, cmp.Or(cmp.Or(errs[:]...), err)
}

func readBound(c *results.Claim, t table, metric results.Metric, protocols []protocol) (err error) {
	bound := t[string(c.Relation)]
	text, _ := bound.text() // a list gives an empty text
	if _, notNumber := strconv.ParseFloat(text, 64); notNumber == nil {
		c.Bound, err = bound.number(-1e15, 1e15, "")
		if err == nil && metric.Share && c.Bound > 1 {
			err = bound.errorf("is more than 1: give a share, from 0 to 1, as 0.95 for 95%%")
		}
	} else {
		for _, baseline := range bound.list() {
			label, badLabel := labelOf(baseline, protocols)
			c.Baselines = append(c.Baselines, label)
			err = cmp.Or(err, badLabel)
		}
		if c.Baselines == nil || slices.Contains(c.Baselines, c.Protocol) && !t["against"].given() {
			err = cmp.Or(err, bound.errorf("needs a number, or other protocols, or the same protocol with against = { ... }"))
		}
	}
	c.Times = 1
	switch {
	case err != nil:
	case t["within"].given() != (c.Relation == results.About):
		err = bound.errorf("takes within if, and only if, it is about: write about = 110, within = 10")
	case t["times"].given() && c.Baselines == nil:
		err = t["times"].errorf("multiplies the result of a baseline protocol, and the claim has none: leave it out")
	case t["times"].given():
		c.Times, err = t["times"].number(0, 1e9, "")
	}
	if err == nil && c.Relation == results.About {
		c.Within, err = t["within"].number(0, 1e15, "")
		if err == nil && metric.Share && math.Abs(c.Within) >= 1 {
			err = t["within"].errorf("allows any result: give a share, as 0.02 for two percentage points")
		}
	}
	return err
}

// labelOf returns the experiment's spelling of a protocol. If the experiment does not run the protocol, the label
// is kept, and the claim is reported as not tested.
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

// readValues reads a table such as { nodes = [25, 50], speed = 0 }, with each value in canonical form.
func (e *experiment) readValues(v value) (map[string][]any, error) {
	t, err := v.table(append(keyNames(), caseKey)...)
	values := map[string][]any{}
	for _, name := range t.keysInOrder() {
		list := t[name].list()
		if isOneValue(t[name]) {
			list = []value{t[name]}
		} else if len(list) == 0 {
			return nil, t[name].errorf("is an empty list: give it a value, or leave it out")
		}
		for _, element := range list {
			key, isSetting := keyNamed(name)
			if !isSetting {
				key.read = func(_ *draft, v value) (any, error) { return v.text() }
			}
			canonical, bad := key.read(&draft{obstacles: e.obstacles}, element)
			values[name] = append(values[name], canonical)
			err = cmp.Or(err, bad)
		}
	}
	return values, err
}
