package ns3

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
)

const wpan = "802.15.4"

// rate is a data rate, with ns-3's name for it and the minimum receiver sensitivity
// that the standard requires, in dBm.
type rate struct {
	megabits    float64
	mode        string
	sensitivity float64
}

// standard lists its rates in ascending order. The last is the default.
type standard struct {
	megahertz float64
	rates     []rate
}

func standards() map[string]standard {
	ofdm := func(family string) (rates []rate) {
		sensitivities := []float64{-82, -81, -79, -77, -74, -70, -66, -65}
		for i, megabits := range []float64{6, 9, 12, 18, 24, 36, 48, 54} {
			rates = append(rates, rate{megabits, fmt.Sprintf("%sRate%gMbps", family, megabits), sensitivities[i]})
		}
		return rates
	}
	return map[string]standard{
		"802.11a": {5180, ofdm("Ofdm")},
		"802.11b": {2412, []rate{{1, "DsssRate1Mbps", -80}, {2, "DsssRate2Mbps", -80}, {5.5, "DsssRate5_5Mbps", -76}, {11, "DsssRate11Mbps", -76}}},
		"802.11g": {2412, ofdm("ErpOfdm")},
		"802.11n": {2412, []rate{
			{6.5, "HtMcs0", -82}, {13, "HtMcs1", -79}, {19.5, "HtMcs2", -77}, {26, "HtMcs3", -74},
			{39, "HtMcs4", -70}, {52, "HtMcs5", -66}, {58.5, "HtMcs6", -65}, {65, "HtMcs7", -64},
		}},
		wpan: {2405, []rate{{0.25, "O-QPSK", -85}}},
	}
}

// radio holds the radio settings with defaults filled in, and the values derived from them.
type radio struct {
	scenario.Radio
	rate
	megahertz float64
}

func chooseRadio(settings scenario.Radio) (radio, error) {
	r := radio{Radio: settings}
	r.Standard = cmp.Or(r.Standard, "802.11b")
	r.Propagation = cmp.Or(r.Propagation, "range")
	r.Exponent = cmp.Or(r.Exponent, 3)
	r.NakagamiM = cmp.Or(r.NakagamiM, 1)
	chosen, known := standards()[r.Standard]
	if !known {
		return r, keyError("radio", "is not a supported standard: use one of %s", strings.Join(slices.Sorted(maps.Keys(standards())), ", "))
	}
	r.megahertz = chosen.megahertz
	r.Rate = cmp.Or(r.Rate, chosen.rates[len(chosen.rates)-1].megabits)
	var offered []string
	for _, candidate := range chosen.rates {
		offered = append(offered, fmt.Sprint(candidate.megabits))
		if candidate.megabits == r.Rate {
			r.rate = candidate
		}
	}
	models := []string{"range", "two-ray", "log-distance", "nakagami"}
	switch {
	case r.mode == "":
		return r, keyError("rate", "is not a rate of %s: use one of %s (Mb/s)", r.Standard, strings.Join(offered, ", "))
	case !slices.Contains(models, r.Propagation):
		return r, keyError("propagation", "is not a supported model: use one of %s", strings.Join(models, ", "))
	case !(r.Exponent >= 1 && r.Exponent <= 10):
		return r, keyError("path_loss_exponent", "is out of range: use 1 to 10")
	case !(r.NakagamiM >= 0.5 && r.NakagamiM <= 100):
		return r, keyError("nakagami_m", "is out of range: use 0.5 to 100")
	}
	return r, nil
}

func (r radio) String() string {
	words := fmt.Sprintf("%s at %g Mb/s", r.Standard, r.Rate)
	switch r.Propagation {
	case "two-ray":
		words += ", two-ray ground"
	case "log-distance":
		words += fmt.Sprintf(", path loss exponent %g", r.Exponent)
	case "nakagami":
		words += fmt.Sprintf(", path loss exponent %g, Nakagami fading with m = %g", r.Exponent, r.NakagamiM)
	}
	return words
}
