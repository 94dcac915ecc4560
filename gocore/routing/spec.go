package routing

import (
	"fmt"
	"slices"
	"strings"
)

// Spec is a protocol with a value for each of its options. Users write it as
// name:key=value:key=value.
type Spec struct {
	Protocol Protocol
	Options  Values
}

// With returns the protocol with its defaults, changed by settings of the form
// key=value.
func (p Protocol) With(settings ...string) (Spec, error) {
	spec := Spec{Protocol: p}
	for _, option := range p.Options {
		v, err := option.parse(option.Default)
		if err != nil {
			return Spec{}, fmt.Errorf("%s declares a bad default: %w", p.Name, err)
		}
		spec.Options.values = append(spec.Options.values, v)
	}
	for _, setting := range settings {
		if err := spec.set(setting); err != nil {
			return Spec{}, fmt.Errorf("%s: %w", p.Name, err)
		}
	}
	if err := spec.applyPresets(); err != nil {
		return Spec{}, fmt.Errorf("%s declares a bad preset: %w", p.Name, err)
	}
	if p.Check != nil {
		if err := p.Check(spec.Options); err != nil {
			return Spec{}, fmt.Errorf("%s: %w", p.Name, err)
		}
	}
	return spec, nil
}

func (s Spec) set(setting string) error {
	name, text, hasValue := strings.Cut(setting, "=")
	name = strings.ToLower(strings.TrimSpace(name))
	slot := s.Options.find(name)
	switch {
	case slot == nil:
		return fmt.Errorf("unknown option %q: %s", name, s.optionNames())
	case !hasValue:
		return fmt.Errorf("option %s has no value: write it as %[1]s=%s", name, slot.option.Default)
	case slot.given:
		return fmt.Errorf("option %s is given twice: keep one", name)
	}
	v, err := slot.option.parse(strings.TrimSpace(text))
	if err != nil {
		return err
	}
	v.given = true
	*slot = v
	return nil
}

func (s Spec) applyPresets() error {
	for _, chosen := range s.Options.values {
		for _, setting := range chosen.option.Presets[chosen.text] {
			name, text, _ := strings.Cut(setting, "=")
			slot := s.Options.find(name)
			if slot == nil {
				return fmt.Errorf("unknown option %q", name)
			}
			if slot.given {
				continue
			}
			v, err := slot.option.parse(text)
			if err != nil {
				return err
			}
			*slot = v
		}
	}
	return nil
}

func (s Spec) optionNames() string {
	if len(s.Protocol.Options) == 0 {
		return "it has no options"
	}
	names := make([]string, len(s.Protocol.Options))
	for i, option := range s.Protocol.Options {
		names[i] = option.Name
	}
	return "its options are " + strings.Join(names, ", ")
}

// OptionsOn returns the options for a core on the given link. It applies [Option.FrameTimes].
func (s Spec) OptionsOn(link Link) Values {
	values := slices.Clone(s.Options.values)
	for i := range values {
		if v := &values[i]; !v.given && v.option.Type == Duration {
			v.number = max(v.number, min(v.option.Max, float64(v.option.FrameTimes)*link.FrameTime.Seconds()))
		}
	}
	return Values{values}
}

// Traits returns the protocol's traits with these options.
func (s Spec) Traits() Traits { return s.Protocol.Traits(s.Options) }

// String returns the name and the options that were given, in canonical form and
// in the order of their declaration.
func (s Spec) String() string {
	text := s.Protocol.Name
	for _, v := range s.Options.values {
		if v.given {
			text += ":" + v.option.Name + "=" + v.text
		}
	}
	return text
}
