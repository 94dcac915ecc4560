package cooja

import (
	"archive/zip"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

// installation is a Cooja that has been built.
type installation struct {
	home, jar, release string
	// java is the oldest release of Java that runs it.
	java int
}

// findInstallation takes Cooja's source folder, its distribution, or Contiki-NG's folder.
func findInstallation(folder string) (installation, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return installation{}, err
	}
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return installation{}, fmt.Errorf("there is no folder %s: set COOJA_HOME or --cooja to Cooja's folder", folder)
	}
	for _, home := range []string{folder, filepath.Join(folder, "tools", "cooja")} {
		for _, name := range []string{"build/libs/cooja.jar", "build/libs/cooja-full.jar", "lib/cooja-full.jar"} {
			found := installation{home: home, jar: filepath.Join(home, name)}
			if _, err := os.Stat(found.jar); err != nil {
				continue
			}
			if err := found.readJar(); err != nil {
				return found, fmt.Errorf("%s is not Cooja's jar (%w): build Cooja again", found.jar, err)
			}
			return found, nil
		}
	}
	return installation{}, fmt.Errorf("%s has no build/libs/cooja.jar: set COOJA_HOME or --cooja to the folder of a "+
		"current Cooja (contiki-ng/cooja) whose jar has been built", folder)
}

// libraries returns the jars in the lib folder beside Cooja's jar. A self-contained jar has no such folder.
func (i *installation) libraries() (jars []string, _ error) {
	folder := filepath.Join(filepath.Dir(i.jar), "lib")
	entries, err := os.ReadDir(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".jar" {
			jars = append(jars, filepath.Join(folder, entry.Name()))
		}
	}
	return jars, err
}

// releasePattern finds the first line of `cooja --version` among a class's constants.
var releasePattern = regexp.MustCompile(`Cooja ([0-9][0-9A-Za-z.-]*), `)

// readJar reads Cooja's release and the Java release that it needs. It cannot run Java, because the choice
// of JDK depends on the result.
func (i *installation) readJar() error {
	jar, err := zip.OpenReader(i.jar)
	if err != nil {
		return err
	}
	defer func() { _ = jar.Close() }()
	class, err := fs.ReadFile(jar, "org/contikios/cooja/Main.class")
	if err != nil || len(class) < 8 {
		return errors.New("it has no class org.contikios.cooja.Main")
	}
	// Java 17 writes class files of version 61.
	i.java = int(binary.BigEndian.Uint16(class[6:])) - 44
	i.release = "of an unknown release"
	if match := releasePattern.FindSubmatch(class); match != nil {
		i.release = string(match[1])
	}
	return nil
}
