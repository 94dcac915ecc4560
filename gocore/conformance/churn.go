package conformance

import (
	"fmt"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// lossyLinks returns links with frame loss, jitter and congestion. Odd seeds have no
// acknowledgements, and every third seed has the small frames of a sensor radio. From
// seed 6 on, frames are so small that most messages are fragmented.
func lossyLinks(spec routing.Spec, seed uint64) ideal.Config {
	config := ideal.Config{
		Protocol: spec, Seed: seed,
		Jitter: 10 * time.Millisecond, Loss: 0.1, Congestion: 0.02, NoAcknowledgements: seed%2 == 1,
	}
	if seed%3 == 2 {
		config.MaxFrame = max(127, spec.Traits().MaxDataHeader+2*packetBytes)
	}
	if seed >= 6 {
		config.MaxFrame, config.MaxMessage = 40, 1000
	}
	return config
}

// churn sends packets from the first moment on, while nodes leave, fail and
// return, and links break and heal. Some packets go to nodes that are down.
func churn(config ideal.Config) (*ideal.Network, []sentPacket, error) {
	world, random := randomDisk(config.Seed, 25, 8), seeded(config.Seed)
	config.World = world
	network, err := ideal.New(config)
	if err != nil {
		return nil, nil, err
	}
	network.StartAll()
	var packets []sentPacket
	var cut [][2]int
	for step := range 600 {
		a, b := random.IntN(world.Size()), random.IntN(world.Size())
		to := destination(network, b)
		packets = append(packets, sentPacket{network.SendTo(a, to, packetBytes), to})
		// A short wait leaves the packet in the network during the fault that follows.
		if err := network.Run(3 * time.Millisecond); err != nil {
			return nil, nil, err
		}
		neighbors := world.Neighbors(a, 0)
		switch {
		case step%60 == 20:
			network.Fail(b)
		case step%60 == 40:
			network.Leave(a)
		case step%120 == 110:
			network.StartAll()
		case step%20 == 5 && len(neighbors) > 0:
			link := [2]int{a, neighbors[random.IntN(len(neighbors))]}
			world.Cut(link[0], link[1])
			cut = append(cut, link)
		case step%40 == 15 && len(cut) > 0:
			world.Link(cut[0][0], cut[0][1])
			cut = cut[1:]
		}
		if err := network.Run(100 * time.Millisecond); err != nil {
			return nil, nil, err
		}
	}
	return network, packets, nil
}

func checkAccounting(spec routing.Spec) error {
	for seed := range uint64(8) {
		network, packets, err := churn(lossyLinks(spec, seed))
		if err == nil {
			err = checkEnded(network, packets)
		}
		if err == nil && network.Totals().Malformed > 0 {
			err = fmt.Errorf("it rejected %d of its own frames as malformed", network.Totals().Malformed)
		}
		if err != nil {
			return fmt.Errorf("under churn (seed %d): %w", seed, err)
		}
	}
	return nil
}

func checkDeterminism(spec routing.Spec) error {
	for seed := range uint64(2) {
		var runs [2][]string
		for i := range runs {
			config := lossyLinks(spec, seed)
			config.Observe = func(node int, ev *routing.Event, actions []routing.Action) {
				runs[i] = append(runs[i], fmt.Sprintf("node %d at %v, %v: %v", node, ev.Now, ev.Kind, actions))
			}
			if _, _, err := churn(config); err != nil {
				return err
			}
		}
		for i := range min(len(runs[0]), len(runs[1])) {
			if runs[0][i] != runs[1][i] {
				return fmt.Errorf("two runs with one seed differ, perhaps because of a map's iteration order:\n%s\n%s", runs[0][i], runs[1][i])
			}
		}
	}
	return nil
}
