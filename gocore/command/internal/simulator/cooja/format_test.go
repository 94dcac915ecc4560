package cooja

import (
	"encoding/xml"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestTheFileHoldsTheScenario(t *testing.T) {
	at := func(x, y float64) routing.Position {
		position := routing.Position{Dimensions: 2}
		position.Coord[0], position.Coord[1] = x, y
		return position
	}
	drawn := &scenario.Scenario{
		Seed: 7, Range: 30, TrafficStart: time.Second, TrafficEnd: 2 * time.Second, End: time.Minute, PacketBytes: 100,
		Paths:   []topology.Path{{{From: at(1.5, 2)}}, {{From: at(3, 4), Velocity: [3]float64{-1, 0, 0}}}},
		Packets: []scenario.Packet{{At: time.Second + 1, From: 1, To: 0}},
	}
	const firmware = "/R&D/<new>.sky"
	csc, err := encodeScenario("vrr:hello=2s", drawn, Options{Firmware: firmware})
	var parsed struct {
		Firmware string `xml:"simulation>motetype>firmware"`
	}
	if err := errors.Join(err, xml.Unmarshal(csc, &parsed)); err != nil || parsed.Firmware != firmware {
		t.Fatalf("got the firmware %q, and %v", parsed.Firmware, err)
	}
	for _, want := range []string{
		"radiomediums.UDGM\n", "<randomseed>7<", "<transmitting_range>30<", "<interference_range>60<", "<protocol>vrr:hello=2s<", `<pos x="1.5" y="2" z="0"/>`,
		`<traffic start="1.000000" end="2.000000" deadline="60.000000"/>`, `<packet at="1.000001" from="2" to="1" bytes="100"/>`,
		`<move at="0.000000" mote="2" x="3" y="4"`, `vx="-1"`,
	} {
		if strings.Count(string(csc), want) != 1 {
			t.Errorf("want %s once in:\n%s", want, csc)
		}
	}
	_, err = encodeScenario("vrr", &scenario.Scenario{Paths: make([]topology.Path, maxMotes+1)}, Options{})
	wantError(t, err, "at most 65534")
}

func TestCheckNamesTheKey(t *testing.T) {
	for _, c := range []struct {
		settings scenario.Settings
		key      string
	}{
		{scenario.Settings{Nodes: maxMotes, PacketBytes: maxPacketBytes, Radio: scenario.Radio{MAC: csma, Battery: 1}}, ""},
		{scenario.Settings{PacketBytes: minPacketBytes, Radio: scenario.Radio{MAC: contikiMAC, Firmware: "modem.sky"}}, ""},
		{scenario.Settings{Nodes: maxMotes + 1}, "nodes"},
		{scenario.Settings{PacketBytes: minPacketBytes - 1}, "packet_bytes"},
		{scenario.Settings{PacketBytes: maxPacketBytes + 1}, "packet_bytes"},
		{scenario.Settings{Radio: scenario.Radio{Battery: 2 * maxJoules}}, "battery"},
		{scenario.Settings{Radio: scenario.Radio{MAC: "tsch"}}, "mac"},
		{scenario.Settings{Radio: scenario.Radio{MAC: csma, Firmware: "modem.sky"}}, "firmware"},
	} {
		refusal := &scenario.KeyError{}
		if err := Check(c.settings); errors.As(err, &refusal) != (err != nil) || refusal.Key != c.key {
			t.Errorf("got %v, and want the key %q", err, c.key)
		}
	}
}
