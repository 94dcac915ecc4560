package routing

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// OptionType is the type of an option's value.
type OptionType uint8

// The types of option.
const (
	Int      OptionType = iota + 1
	Float               // a finite number
	Bool                // true or false
	Duration            // seconds, or a number with a unit such as 250ms
	Choice              // one of Option.Choices
)

func (t OptionType) String() string {
	return nameOf(t, "", "integer", "number", "boolean", "duration", "choice")
}

// Option declares one setting of a protocol. The command line, the simulators
// and the manual all use this declaration.
type Option struct {
	// Name is lower-case words joined by hyphens.
	Name string
	Type OptionType
	// Unit is the unit of an Int or a Float. It may be empty.
	Unit string
	// Default is written as a user would write it.
	Default string
	// FrameTimes scales the default of a Duration for slow links. The default is
	// then at least FrameTimes times [Link.FrameTime], but no more than Max.
	FrameTimes int
	// Min and Max bound an Int, a Float, or a Duration in seconds, inclusively.
	Min, Max float64
	Choices  []string
	// Presets maps a choice to the defaults that it gives other options, each as key=value.
	Presets map[string][]string
	// Help describes the option in one line.
	Help string
}

// DefaultText says in words what the default is.
func (o Option) DefaultText() string {
	if o.FrameTimes > 0 {
		return fmt.Sprintf("%s, or %d frame times if longer", o.Default, o.FrameTimes)
	}
	return o.Default
}

// Range says in words which values the option takes.
func (o Option) Range() string {
	switch o.Type {
	case Bool:
		return "true or false"
	case Choice:
		return strings.Join(o.Choices, " or ")
	case Duration:
		return formatNumber(o.Min) + "s to " + formatNumber(o.Max) + "s"
	}
	return strings.TrimSpace(formatNumber(o.Min) + " to " + formatNumber(o.Max) + " " + o.Unit)
}

func formatNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// value is an option's parsed value. Equal values have equal text.
type value struct {
	option Option
	text   string
	number float64
	given  bool
}

func (o Option) parse(text string) (value, error) {
	v := value{option: o, text: strings.ToLower(text)}
	var err error
	switch o.Type {
	case Bool, Choice:
		allowed := o.Choices
		if o.Type == Bool {
			allowed = []string{"true", "false"}
		}
		if !slices.Contains(allowed, v.text) {
			return v, fmt.Errorf("%q is not a value of %s: use %s", text, o.Name, o.Range())
		}
		return v, nil
	case Duration:
		v.number, err = strconv.ParseFloat(text, 64)
		if err != nil {
			var d time.Duration
			d, err = time.ParseDuration(v.text)
			v.number = d.Seconds()
		}
		v.text = formatNumber(v.number) + "s"
	case Int, Float:
		v.number, err = strconv.ParseFloat(text, 64)
		v.text = formatNumber(v.number)
	default:
		return v, fmt.Errorf("option %s is declared without a type", o.Name)
	}
	if err != nil || math.IsNaN(v.number) || o.Type == Int && v.number != math.Trunc(v.number) {
		return v, fmt.Errorf("%q is not a valid %v for %s: use %s", text, o.Type, o.Name, o.Range())
	}
	if v.number < o.Min || v.number > o.Max {
		return v, fmt.Errorf("%s=%s is out of range: use %s", o.Name, text, o.Range())
	}
	return v, nil
}

// Values holds a value for each option of one protocol. Asking for an option
// that was not declared with that type is a bug in the protocol, and panics.
type Values struct{ values []value }

func (vs Values) find(name string) *value {
	for i := range vs.values {
		if vs.values[i].option.Name == name {
			return &vs.values[i]
		}
	}
	return nil
}

func (vs Values) get(name string, want OptionType) *value {
	v := vs.find(name)
	if v == nil || v.option.Type != want {
		panic(fmt.Sprintf("the protocol declares no %v option %q", want, name))
	}
	return v
}

// Int returns the value of an Int option.
func (vs Values) Int(name string) int { return int(vs.get(name, Int).number) }

// Float returns the value of a Float option.
func (vs Values) Float(name string) float64 { return vs.get(name, Float).number }

// Bool returns the value of a Bool option.
func (vs Values) Bool(name string) bool { return vs.get(name, Bool).text == "true" }

// Duration returns the value of a Duration option.
func (vs Values) Duration(name string) Time {
	return Time(math.Round(vs.get(name, Duration).number * float64(time.Second)))
}

// Choice returns the value of a Choice option.
func (vs Values) Choice(name string) string { return vs.get(name, Choice).text }
