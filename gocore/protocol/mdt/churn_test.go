package mdt

import (
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
)

// churn is an experiment of section 5.6: a minute of changes on a network whose
// links take 100 to 200 ms, with a maintenance timeout of a minute.
type churn struct {
	space
	// perMinute is the rate of joins and of departures. If links is set, it is the rate of new
	// links and of lost links.
	perMinute int
	links     bool
}

// run returns the delivery ratio of packets between connected live nodes, and
// how long accuracy took to return to 1.
func (c churn) run(t testing.TB, seed uint64, options ...string) (delivery float64, recovery time.Duration) {
	random, all := seeded(seed), c.space
	if !c.links {
		all.spare = c.perMinute
	}
	world := all.generate(seed)
	var spareLinks [][2]int
	for c.links && len(spareLinks) < c.perMinute {
		if l := randomLink(world, random); len(world.Neighbors(l[0], 0)) > 2 && len(world.Neighbors(l[1], 0)) > 2 {
			world.Cut(l[0], l[1])
			spareLinks = append(spareLinks, l)
		}
	}
	config := ideal.Config{World: world, Seed: seed, Delay: 100 * time.Millisecond, Jitter: 100 * time.Millisecond}
	net := newNetwork(t, config, append([]string{"hello=1s", "token-delay=5s", "maintenance=60s"}, options...)...)
	var live []int
	for i := range c.nodes {
		net.Start(i)
		live = append(live, i)
	}
	net.converge(10 * time.Minute)

	type sentPacket struct {
		*ideal.Packet
		to int
	}
	var packets []sentPacket
	for step := range c.perMinute {
		gone := random.IntN(len(live))
		if c.links {
			l := randomLink(world, random)
			world.Cut(l[0], l[1])
			world.Link(spareLinks[step][0], spareLinks[step][1])
		} else {
			[]func(int){net.Leave, net.Fail}[step%2](live[gone])
			live[gone] = c.nodes + step
			net.Start(live[gone])
		}
		for range 30 {
			from, to := live[random.IntN(len(live))], live[random.IntN(len(live))]
			if net.hopsFrom(from)[to] > 0 {
				packets = append(packets, sentPacket{net.SendTo(from, to, 20), to})
			}
			net.run(time.Minute / time.Duration(30*c.perMinute))
		}
	}
	recovery = net.converge(3 * time.Minute)
	net.run(30 * time.Second)
	for _, j := range packets {
		if j.Delivered {
			delivery++
		}
	}
	net.mustDeliver(5)
	return delivery / float64(len(packets)), recovery
}
