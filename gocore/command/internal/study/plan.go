// Package study turns a study file and flags into the runs that they ask for.
package study

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/internal/version"
)

const (
	maxSeeds, maxRuns = 100_000, 2_000_000
	defaultSeeds      = 3.0
	defaultRoutes     = 3.0
)

// Request is what a user asks for.
type Request struct {
	// File is the path of a study, or empty if there are only flags.
	File  string
	Flags []Flag
	// Size is "quick", "full" or empty. Experiments, unless it is nil, names those to run.
	Size        string
	Experiments []string
	// Out is the folder for results, if there is one.
	Out string
	Installation
}

// Plan is a study that is ready to run.
type Plan struct {
	Outline *results.Outline
	// Jobs has each run once, even if several experiments include it.
	Jobs []Job
}

// planner holds the state that all points share.
type planner struct {
	Request
	files        topologies
	fingerprints fingerprints
	planned      map[string]bool
	jobs         []Job
	runCount     int
}

// prepared is an experiment whose every setting has been checked.
type prepared struct {
	outline   results.ExperimentOutline
	protocols []protocol
	points    []*point
}

// Prepare checks all of the user's input before it looks for a simulator.
func Prepare(request Request) (*Plan, error) {
	var document value
	if request.File != "" {
		var err error
		document, err = readDocument(request.File)
		if err != nil {
			return nil, err
		}
		if len(document.content.(table)) == 0 {
			return nil, fmt.Errorf(`%s sets nothing: a study has lines such as protocols = ["vrr", "gpsr"]`, request.File)
		}
	}
	file, err := readStudy(document, request)
	if err != nil {
		return nil, err
	}
	p := &planner{Request: request, files: topologies{}, planned: map[string]bool{}}
	var experiments []*prepared
	for _, e := range file.experiments {
		checked, err := p.check(e)
		if err != nil {
			return nil, err
		}
		experiments = append(experiments, checked)
	}
	if request.Cooja != "" && request.File == "" && experiments[0].points[0].simulator != "cooja" {
		return nil, fmt.Errorf("--cooja is only for --sim cooja: add that, or leave it out")
	}
	outline := &results.Outline{Version: version.Number, Title: file.title, Description: file.description, Size: file.size}
	for _, e := range experiments {
		if err := p.addJobs(e); err != nil {
			return nil, err
		}
		outline.Experiments = append(outline.Experiments, e.outline)
	}
	return &Plan{outline, p.jobs}, nil
}

func (e *experiment) option(key string, fallback any) value {
	if v := e.options[key]; v.given() {
		return v
	}
	return value{content: fallback, key: key}
}

func (p *planner) check(e *experiment) (*prepared, error) {
	if err := e.override(p.Flags); err != nil {
		return nil, err
	}
	ready := &prepared{outline: results.ExperimentOutline{Name: e.name, Description: e.description}}
	simulator, badSimulator := chooseSimulator(e.option("sim", "ns3"))
	seeds, badSeeds := e.option("seeds", defaultSeeds).whole(1, maxSeeds, "")
	routes, badRoutes := readRoutes(e.option("routes", defaultRoutes))
	sweep, badSweep := e.sweep()
	if err := cmp.Or(badSimulator, badSeeds, badRoutes, badSweep); err != nil {
		return nil, err
	}
	protocols, err := e.chooseProtocols(simulator)
	if err != nil {
		return nil, err
	}
	p.runCount += len(sweep.points) * len(protocols) * seeds
	if p.runCount > maxRuns {
		return nil, fmt.Errorf("the study has more than %d runs: use fewer seeds or values, or split it", maxRuns)
	}
	for _, given := range sweep.points {
		point, err := e.newPoint(given, simulator, p.files)
		if err != nil {
			return nil, err
		}
		point.Routes = routes
		ready.points = append(ready.points, point)
	}
	ready.protocols = protocols
	if !e.options["protocols"].given() {
		ready.dropUnusableDefaults()
	}
	for _, point := range ready.points {
		if err := point.finish(ready.protocols, e.options["routes"]); err != nil {
			return nil, err
		}
		ready.outline.Points = append(ready.outline.Points, point.outline(seeds))
	}
	ready.outline.Seeds = seeds
	return ready, e.describe(ready, sweep)
}

func (e *experiment) chooseProtocols(simulator string) ([]protocol, error) {
	list := e.option("protocols", simulators[simulator].protocols)
	protocols, err := parseProtocols(list)
	if at := slices.IndexFunc(protocols, func(p protocol) bool { return p.builtIn }); at >= 0 && simulator != "ns3" {
		err = list.locate(fmt.Errorf("%s is ns-3's own: use --sim ns3, or leave it out", protocols[at].name))
	}
	return protocols, err
}

// dropUnusableDefaults removes the default protocols that cannot run in the scenario, so that a user gets no error
// about a protocol that they did not choose.
func (e *prepared) dropUnusableDefaults() {
	e.protocols = slices.DeleteFunc(e.protocols, func(protocol protocol) (unusable bool) {
		for _, point := range e.points {
			if _, lacking := point.WithoutPosition(); lacking && protocol.traits.NeedsPosition {
				unusable = true
				point.note("%s is left out of the default protocols, because some nodes have no position.", protocol.label)
			} else if protocol.builtIn && point.Radio.Standard == "802.15.4" {
				unusable = true
				point.note("%s is left out of the default protocols, because it does not run on 802.15.4.", protocol.label)
			}
		}
		return unusable
	})
}

func (p *point) outline(seeds int) results.PointOutline {
	return results.PointOutline{Values: p.values, Simulator: p.simulator, Notes: p.notes, Setting: results.Setting{
		Nodes: p.Size(), Area: p.Area(), Range: p.Range, Speed: p.Speed, WarmUp: p.WarmUp, Duration: p.Duration,
		Interval: p.Interval, PacketBytes: p.BytesPerPacket(), Seeds: seeds, FromFile: p.Topology != nil,
	}}
}

// describe adds what only the report needs.
func (e *experiment) describe(ready *prepared, sweep *sweep) (err error) {
	outline := &ready.outline
	outline.Swept, err = sweep.axes(e.options["x"])
	if err == nil {
		err = checkDistinct(outline.Swept, outline.Points, sweep.points)
	}
	for _, p := range ready.protocols {
		outline.Protocols = append(outline.Protocols, results.Protocol{Label: p.label, Oracle: p.traits.NeedsOracle})
	}
	outline.Gauges = gaugeMetrics(ready.protocols)
	metrics := e.options["measures"].list()
	if text, isText := e.options["measures"].content.(string); isText {
		metrics = nil
		for _, name := range strings.Split(text, ",") {
			metrics = append(metrics, e.options["measures"].with(name))
		}
	}
	for _, v := range metrics {
		name, bad := readMetric(v, ready.protocols)
		err = cmp.Or(err, bad)
		if !slices.Contains(outline.ChosenMetrics, name) {
			outline.ChosenMetrics = append(outline.ChosenMetrics, name)
		}
	}
	for _, entry := range e.claims {
		claim, bad := e.readClaim(entry, outline, ready.protocols)
		outline.Claims = append(outline.Claims, claim)
		err = cmp.Or(err, bad)
	}
	return err
}

// readRoutes reads a count, or a list of pairs of nodes.
func readRoutes(v value) (routes scenario.Routes, err error) {
	const maxRoutes = 20
	list, isList := v.content.([]value)
	if !isList {
		routes.Random, err = v.whole(0, maxRoutes, "")
	}
	for _, pair := range list {
		ends := pair.list()
		if len(ends) != 2 || len(list) > maxRoutes {
			return routes, v.errorf("should be a count, or up to %d pairs of nodes, as [[1, 7], [3, 20]]", maxRoutes)
		}
		from, badFrom := ends[0].text()
		to, badTo := ends[1].text()
		routes.Between = append(routes.Between, [2]string{from, to})
		err = cmp.Or(err, badFrom, badTo)
	}
	return routes, err
}

// addJobs orders the runs by seed within each point, so that an interrupted study has complete comparisons.
func (p *planner) addJobs(e *prepared) error {
	var links []string
	for i, point := range e.points {
		outline := &e.outline.Points[i]
		shared := &Point{Simulator: point.simulator, Installation: p.Installation, Settings: point.Settings, Values: point.values, Out: p.Out}
		if p.Out != "" && (len(e.points) > 1 || e.outline.Name != "") {
			shared.Out = filepath.Join(p.Out, point.simulator, strings.TrimPrefix(e.outline.Name+"-"+strconv.Itoa(i+1), "-"))
		}
		description, err := p.fingerprints.identify(shared)
		if err != nil {
			return err
		}
		links = append(links, description)
		outline.SimulatorVersion = shared.Release
		outline.Runs = make([][]string, len(e.protocols))
		where := results.LabelOf(e.outline.Swept, point.values)
		for seed := 1; seed <= e.outline.Seeds; seed++ {
			for j, protocol := range e.protocols {
				job := Job{Point: shared, Protocol: protocol.name, Seed: seed}
				job.Name, job.Label = job.name(), results.RunLabel(e.outline.Name, where, protocol.label, seed)
				outline.Runs[j] = append(outline.Runs[j], job.Name)
				if !p.planned[job.Name] {
					p.planned[job.Name] = true
					p.jobs = append(p.jobs, job)
				}
			}
		}
	}
	e.outline.Caption = caption(&e.outline, e.points[0], links)
	return nil
}
