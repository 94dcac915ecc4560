package routing

import (
	"strings"
	"testing"
	"time"
)

var sample = Protocol{Name: "sample", Options: []Option{
	{Name: "hello", Type: Duration, Default: "1s", FrameTimes: 100, Min: 0.1, Max: 60},
	{Name: "misses", Type: Int, Unit: "hellos", Default: "4", Min: 2, Max: 10},
	{Name: "share", Type: Float, Default: "0.5", Max: 1},
	{Name: "repair", Type: Bool, Default: "true"},
	{Name: "planar", Type: Choice, Default: "gabriel", Choices: []string{"gabriel", "rng"}},
}}

func TestSettingsHaveACanonicalForm(t *testing.T) {
	spec, err := sample.With("planar=RNG", " Hello = 250ms", "misses=3.0", "repair=False")
	if err != nil {
		t.Fatal(err)
	}
	if got, want := spec.String(), "sample:hello=0.25s:misses=3:repair=false:planar=rng"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	v := spec.Options
	if v.Duration("hello") != 250*time.Millisecond || v.Int("misses") != 3 || v.Float("share") != 0.5 || v.Bool("repair") || v.Choice("planar") != "rng" {
		t.Errorf("got the values %+v", v)
	}
}

func TestBadSettingsNameTheCauseAndTheFix(t *testing.T) {
	for settings, want := range map[string]string{
		"helo=1":            `unknown option "helo": its options are hello, misses, share, repair, planar`,
		"hello":             "option hello has no value: write it as hello=1s",
		"hello=2m":          "hello=2m is out of range: use 0.1s to 60s",
		"hello=soon":        `"soon" is not a valid duration for hello: use 0.1s to 60s`,
		"misses=2.5":        `"2.5" is not a valid integer for misses: use 2 to 10 hellos`,
		"misses=1":          "misses=1 is out of range: use 2 to 10 hellos",
		"share=NaN":         `"NaN" is not a valid number for share: use 0 to 1`,
		"share=inf":         "share=inf is out of range: use 0 to 1",
		"repair=yes":        `"yes" is not a value of repair: use true or false`,
		"planar=":           `"" is not a value of planar: use gabriel or rng`,
		"misses=3:misses=4": "option misses is given twice: keep one",
	} {
		if _, err := sample.With(strings.Split(settings, ":")...); err == nil || err.Error() != "sample: "+want {
			t.Errorf("%s: got %v, want %s", settings, err, want)
		}
	}
}

func TestOnlyDefaultsScaleWithTheFrameTime(t *testing.T) {
	for _, c := range []struct {
		settings         []string
		frameTime, hello Time
	}{
		{nil, time.Millisecond, time.Second},
		{nil, 125 * time.Millisecond, 12500 * time.Millisecond},
		{nil, time.Second, time.Minute},
		{[]string{"hello=1s"}, 125 * time.Millisecond, time.Second},
	} {
		spec, err := sample.With(c.settings...)
		if err != nil {
			t.Fatal(err)
		}
		if got := spec.OptionsOn(Link{FrameTime: c.frameTime}).Duration("hello"); got != c.hello {
			t.Errorf("%v with frames of %v: got %v, want %v", spec, c.frameTime, got, c.hello)
		}
		if got := spec.Options.Duration("hello"); got != time.Second {
			t.Errorf("the spec's own value became %v", got)
		}
	}
}
