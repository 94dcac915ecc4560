package study

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// layerKeys are the keys that each layer may set. The layers are the top of a study, an experiment, and the table
// "full" of either.
var layerKeys = []string{"protocols", "simulator", "sim", "seeds", "measures", "x", "routes", "scenario", "case"}

// experiment is the result of applying its layers in order. Each layer overrides the earlier layers.
type experiment struct {
	name, description string
	// options has the values of the layerKeys. scenario has the settings from the tables named "scenario".
	options, scenario table
	// flags has the settings from the command line, which override even a case.
	flags     table
	obstacles value
	claims    []value
}

func (e *experiment) applyLayer(layer table) error {
	settings, err := layer["scenario"].table(keyNames()...)
	maps.Copy(e.scenario, settings)
	for _, key := range layerKeys {
		if layer[key].given() {
			e.options[strings.Replace(key, "simulator", "sim", 1)] = layer[key]
		}
	}
	if layer["sim"].given() && layer["simulator"].given() {
		err = layer["sim"].errorf("is another name for simulator: keep only one of them")
	}
	return err
}

// studyFile is a study before its sweeps are expanded.
type studyFile struct {
	title, description string
	// size is "quick" or "full", or empty if the study has only one size.
	size        string
	experiments []*experiment
}

var safeName = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,59}$`)

func readStudy(document value, request Request) (*studyFile, error) {
	top, err := document.table(append([]string{"title", "description", "obstacles", "claim", "experiment", "full"}, layerKeys...)...)
	if err != nil {
		return nil, err
	}
	size := cmp.Or(strings.ToLower(request.Size), "quick")
	if size != "quick" && size != "full" {
		return nil, fmt.Errorf("there is no --size %q: use quick or full", request.Size)
	}
	entries := top["experiment"].list()
	if len(entries) == 0 {
		entries = []value{document.with(table{"claim": top["claim"]})}
	} else if top["claim"].given() {
		return nil, top["claim"].errorf("must belong to an experiment: write it as [[experiment.claim]], below that experiment")
	}
	study := &studyFile{}
	var names []string
	for _, entry := range entries {
		e, hasSizes, err := readExperiment(top, entry, size == "full")
		if err == nil && top["experiment"].given() && (!safeName.MatchString(e.name) || slices.Contains(names, e.name)) {
			err = entry.errorf(`needs a name of its own, in letters, digits and hyphens, as name = "load"`)
		}
		if err != nil {
			return nil, err
		}
		if hasSizes {
			study.size = size
		}
		names = append(names, e.name)
		if request.Experiments == nil || slices.ContainsFunc(request.Experiments, func(name string) bool { return strings.EqualFold(name, e.name) }) {
			study.experiments = append(study.experiments, e)
		}
	}
	for _, name := range request.Experiments {
		if !slices.Contains(names, strings.ToLower(name)) || name == "" {
			return nil, fmt.Errorf("there is no --experiment %q: the study has %s", name, cmp.Or(strings.Join(names, ", "), "none with a name"))
		}
	}
	if size == "full" && study.size == "" {
		return nil, errors.New("--size full needs a study with a table [full]: leave it out")
	}
	var badTitle error
	study.title, badTitle = top["title"].text()
	study.description, err = top["description"].text()
	return study, cmp.Or(badTitle, err)
}

// readExperiment checks the keys of the full size even at the quick size, so that a user sees such errors before
// submitting to a cluster.
func readExperiment(top table, entry value, full bool) (e *experiment, hasSizes bool, err error) {
	own, err := entry.table(append([]string{"name", "description", "claim", "full"}, layerKeys...)...)
	if err != nil {
		return nil, false, err
	}
	e = &experiment{options: table{}, scenario: table{}, obstacles: top["obstacles"], claims: own["claim"].list()}
	for _, layer := range []table{top, own} {
		fullLayer, badSize := layer["full"].table(layerKeys...)
		target := &experiment{options: table{}, scenario: table{}}
		if full {
			target = e
		}
		layerErr := e.applyLayer(layer)
		fullErr := target.applyLayer(fullLayer)
		if err := cmp.Or(badSize, layerErr, fullErr); err != nil {
			return nil, false, err
		}
		hasSizes = hasSizes || layer["full"].given()
	}
	name, badName := own["name"].text()
	e.name = strings.ToLower(name)
	e.description, err = own["description"].text()
	return e, hasSizes, cmp.Or(badName, err)
}

// Flag is a setting from the command line.
type Flag struct {
	// Name is as the user wrote it, such as "--range" or "--set loss".
	Name, Key, Value string
}

// override applies the flags. A value in brackets is a list, written as in a study.
func (e *experiment) override(flags []Flag) error {
	e.flags = table{}
	for _, flag := range flags {
		v := value{content: flag.Value, key: normalizeKey(flag.Key), flag: flag.Name}
		if strings.HasPrefix(strings.TrimSpace(flag.Value), "[") && !exists(flag.Value) {
			content, err := decodeTOML("list = " + flag.Value)
			if err != nil {
				return v.errorf(`is not a list: write one as [25, 50] or ["flows", "random"], within the shell's quotes`)
			}
			v, err = convert(content["list"], v, "", nil)
			if err != nil {
				return err
			}
		}
		switch _, isSetting := keyNamed(v.key); {
		case isSetting:
			e.flags[v.key] = v
		case slices.Contains(layerKeys, v.key) && v.key != "scenario" && v.key != "case":
			e.options[strings.Replace(v.key, "simulator", "sim", 1)] = v
		default:
			return v.unknown(keyNames())
		}
	}
	return nil
}
