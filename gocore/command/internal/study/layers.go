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

// layerKeys are what the top of a study, an experiment, and the full size of either may set.
var layerKeys = []string{"protocols", "simulator", "sim", "seeds", "measures", "x", "routes", "scenario", "case"}

// experiment is what its layers come to, each overriding those before it.
type experiment struct {
	name, description string
	// options has the layerKeys but scenario, and the settings of that are in scenario.
	options, scenario table
	// flags override even a case.
	flags     table
	obstacles value
	claims    []value
}

func (e *experiment) lay(layer table) error {
	settings, err := layer["scenario"].table(keyNames()...)
	maps.Copy(e.scenario, settings)
	for _, key := range layerKeys {
		if layer[key].given() {
			e.options[strings.Replace(key, "simulator", "sim", 1)] = layer[key]
		}
	}
	if layer["sim"].given() && layer["simulator"].given() {
		err = layer["sim"].fault("says what simulator does: keep one")
	}
	return err
}

// studyFile is a study, before its sweeps are spelled out.
type studyFile struct {
	title, description string
	// size is empty if it has only one.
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
		return nil, top["claim"].fault("has to say which experiment it is of: write it as [[experiment.claim]], below that one")
	}
	study := &studyFile{}
	var names []string
	for _, entry := range entries {
		e, hasSizes, err := readExperiment(top, entry, size == "full")
		if err == nil && top["experiment"].given() && (!safeName.MatchString(e.name) || slices.Contains(names, e.name)) {
			err = entry.fault(`needs a name of its own, in letters, digits and hyphens, as name = "load"`)
		}
		if err != nil {
			return nil, err
		}
		if hasSizes {
			study.size = size
		}
		if names = append(names, e.name); request.Experiments == nil || slices.ContainsFunc(request.Experiments, func(name string) bool { return strings.EqualFold(name, e.name) }) {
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

// readExperiment checks the full size also when it is not wanted, so that its faults show before the cluster does.
func readExperiment(top table, entry value, full bool) (e *experiment, hasSizes bool, err error) {
	own, err := entry.table(append([]string{"name", "description", "claim", "full"}, layerKeys...)...)
	if err != nil {
		return nil, false, err
	}
	e = &experiment{options: table{}, scenario: table{}, obstacles: top["obstacles"], claims: own["claim"].list()}
	for _, layer := range []table{top, own} {
		larger, badSize := layer["full"].table(layerKeys...)
		target := &experiment{options: table{}, scenario: table{}}
		if full {
			target = e
		}
		if err := cmp.Or(badSize, e.lay(layer), target.lay(larger)); err != nil {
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

// override takes a value in brackets as a list, written as in a study.
func (e *experiment) override(flags []Flag) error {
	e.flags = table{}
	for _, flag := range flags {
		v := value{content: flag.Value, key: plainWord(flag.Key), flag: flag.Name}
		if strings.HasPrefix(strings.TrimSpace(flag.Value), "[") && !exists(flag.Value) {
			content, err := decodeTOML("list = " + flag.Value)
			if err != nil {
				return v.fault(`is not a list: write one as [25, 50] or ["flows", "random"], within the shell's quotes`)
			}
			if v, err = convert(content["list"], v, "", nil); err != nil {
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
