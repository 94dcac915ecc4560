package topology

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// udgmRange is the default transmitting range of Cooja's unit disk graph medium (UDGM).
const udgmRange = "50"

type coojaMote struct {
	Interfaces []struct {
		Class string `xml:",chardata"`
		ID    string `xml:"id"`
		// Old files have an element for each coordinate, and new ones a pos.
		X   string `xml:"x"`
		Y   string `xml:"y"`
		Z   string `xml:"z"`
		Pos struct {
			X string `xml:"x,attr"`
			Y string `xml:"y,attr"`
			Z string `xml:"z,attr"`
		} `xml:"pos"`
	} `xml:"interface_config"`
}

type coojaMedium struct {
	Class     string `xml:",chardata"`
	Range     string `xml:"transmitting_range"`
	SuccessTx string `xml:"success_ratio_tx"`
	SuccessRx string `xml:"success_ratio_rx"`
	Success   string `xml:"success_ratio"`
}

type coojaPlugin struct {
	Class string     `xml:",chardata"`
	Moves []struct{} `xml:"plugin_config>move"`
}

// readCooja reads the motes and the range of a .csc file.
func readCooja(f file) (*draft, error) {
	if err := f.rejectColumns("XML"); err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(strings.NewReader(f.text))
	// The text is UTF-8 by now, whatever it declares.
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	network := newDraft()
	if err := network.walkCooja(decoder); err != nil {
		var syntax *xml.SyntaxError
		if errors.As(err, &syntax) {
			return nil, fmt.Errorf("line %d is not XML (%s): correct it, or save the simulation again", syntax.Line, syntax.Msg)
		}
		return nil, err
	}
	network.indexNames()
	network.flatten()
	return network, nil
}

// walkCooja enters only the elements that contain motes, because plugins have elements named "mote" too.
func (d *draft) walkCooja(decoder *xml.Decoder) error {
	parents, moves := []string{""}, false
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		if _, ok := token.(xml.EndElement); ok {
			parents = parents[:len(parents)-1]
		}
		element, ok := token.(xml.StartElement)
		if !ok {
			continue
		}
		switch parent, name := parents[len(parents)-1], element.Name.Local; parent + "/" + name {
		case "/simconf", "simconf/simulation", "simulation/motetype":
			parents = append(parents, name)
		case "simulation/mote", "motetype/mote":
			var mote coojaMote
			err = decoder.DecodeElement(&mote, &element)
			if err == nil {
				err = d.addMote(mote, line)
			}
		case "simulation/radiomedium":
			var medium coojaMedium
			err = decoder.DecodeElement(&medium, &element)
			if err == nil {
				err = d.setMedium(medium, line)
			}
		case "simconf/plugin":
			var plugin coojaPlugin
			err = decoder.DecodeElement(&plugin, &element)
			moves = moves || plugin.Moves != nil || strings.HasSuffix(strings.TrimSpace(plugin.Class), "Mobility")
		default:
			if parent == "" {
				return fmt.Errorf("line %d starts XML with <%s>: give a Cooja simulation, which starts with <simconf>, or export the nodes as CSV", line, name)
			}
			err = decoder.Skip()
		}
		if err != nil {
			return err
		}
	}
	if moves {
		d.note("A plugin moves the motes in Cooja. That is left out: they stay where they start.")
	}
	return nil
}

func (d *draft) addMote(mote coojaMote, line int) error {
	if err := d.add("", line); err != nil {
		return err
	}
	node := &d.Nodes[len(d.Nodes)-1]
	for _, config := range mote.Interfaces {
		class := strings.TrimSpace(config.Class)
		if strings.HasSuffix(class, "ID") {
			node.Name = strings.TrimSpace(config.ID)
		}
		if !strings.HasSuffix(class, "Position") {
			continue
		}
		position := routing.Position{Dimensions: 3}
		for axis, text := range []string{cmp.Or(config.Pos.X, config.X), cmp.Or(config.Pos.Y, config.Y), cmp.Or(config.Pos.Z, config.Z)} {
			var err error
			// Cooja takes 0 for a coordinate that is left out.
			position.Coord[axis], err = metresOf(cmp.Or(strings.TrimSpace(text), "0"))
			if err != nil {
				return fmt.Errorf("line %d, %c of the mote: %w", line, "xyz"[axis], err)
			}
		}
		node.Path[0].From = position
	}
	return nil
}

func (d *draft) setMedium(medium coojaMedium, line int) error {
	if class := strings.TrimSpace(medium.Class); !strings.Contains(class, "UDGM") {
		d.note("The radio medium is not UDGM, so only the positions are read.")
		return nil
	}
	text := cmp.Or(strings.TrimSpace(medium.Range), udgmRange)
	var err error
	d.Range, err = metresOf(text)
	if err != nil || d.Range <= 0 {
		return fmt.Errorf("line %d: the transmitting_range is %s: give metres, above 0", line, excerpt(text))
	}
	for _, text := range []string{medium.SuccessTx, medium.SuccessRx, medium.Success} {
		if ratio, ok := textfile.Number(strings.TrimSpace(text)); ok && ratio < 1 {
			d.note("UDGM's success ratios are left out: only its range is read.")
			break
		}
	}
	return nil
}
