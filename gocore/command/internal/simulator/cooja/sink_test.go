package cooja

import (
	"bytes"
	"context"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestTheSinkCollectsAndItsInterestSpreads(t *testing.T) {
	s := needCooja(t, Options{MAC: csma})
	line := row(40, 0, 40, 80)
	line.Packets = []scenario.Packet{packet(30, 0, 2), packet(31, 0, 1)}
	csc, err := encodeScenario("dcbm:sink=3", line, s.options)
	if err != nil {
		t.Fatal(err)
	}
	script := `<plugin>org.contikios.cooja.plugins.ScriptRunner<plugin_config><active>true</active><script>
		TIMEOUT(60000);
		while (true) { YIELD(); java.lang.System.out.println(id + " " + msg); }
	</script></plugin_config></plugin></simconf>`
	csc = bytes.Replace(csc, []byte("</simconf>"), []byte(script), 1)
	csc = bytes.Replace(csc, []byte("<traffic "), []byte(`<interest at="10" mote="3">heat</interest><traffic `), 1)
	output, err := s.runFile(context.Background(), csc, ignoreProgress)
	if log := output.log.String(); err != nil || !strings.Contains(log, `1 the sink's interest is "heat"`) {
		t.Fatalf("got %v, after:\n%s", err, log)
	}
	wantFates(t, output.Outcome, arrived, routing.NotForSink)
}
