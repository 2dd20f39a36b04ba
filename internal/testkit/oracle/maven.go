package oracle

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// Coordinate names one file of a Maven repository.
type Coordinate struct{ Group, Artifact, Version, Type, Classifier string }

// Coordinate returns the pin's source, if it is a Maven one.
func (p Pin) Coordinate() (Coordinate, bool) {
	parts := strings.Split(p.Source, ":")
	if parts[0] != "mvn" || len(parts) < 5 {
		return Coordinate{}, false
	}
	c := Coordinate{Group: parts[1], Artifact: parts[2], Version: parts[3], Type: parts[4]}
	if len(parts) > 5 {
		c.Classifier = parts[5]
	}
	return c, true
}

// Path returns where the file lies in a repository's folder.
func (c Coordinate) Path() string {
	name := c.Artifact + "-" + c.Version
	if c.Classifier != "" {
		name += "-" + c.Classifier
	}
	return filepath.Join(strings.ReplaceAll(c.Group, ".", "/"), c.Artifact, c.Version, name+"."+c.Type)
}

// fetchFromMaven stores the pins in the cache. Maven runs only for those that its local repository lacks.
func fetchFromMaven(pins []Pin) error {
	home, _ := os.UserHomeDir() // without a home, no file is found and Maven runs
	var missing []Pin
	var coordinates []Coordinate
	for _, p := range pins {
		c, _ := p.Coordinate()
		data, err := os.ReadFile(filepath.Join(home, ".m2", "repository", c.Path()))
		if err != nil || checksum(data) != p.SHA256 {
			missing = append(missing, p)
			coordinates = append(coordinates, c)
		} else if err := p.store(data); err != nil {
			return err
		}
	}
	if len(missing) == 0 {
		return nil
	}
	dir, err := os.MkdirTemp("", "aarmerge-fetch")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	files, err := copyWithMaven(dir, coordinates)
	if err != nil {
		return err
	}
	for i, p := range missing {
		data, err := os.ReadFile(files[i])
		if err != nil {
			return err
		}
		if err := p.store(data); err != nil {
			return err
		}
	}
	return nil
}

const copyPOM = `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>local</groupId><artifactId>pins</artifactId><version>1</version>
  <build><plugins><plugin>
    <artifactId>maven-dependency-plugin</artifactId>
    <configuration><artifactItems>%s</artifactItems></configuration>
  </plugin></plugins></build>
</project>`

const copyItem = `<artifactItem>
  <groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version><type>%s</type>
  <classifier>%s</classifier><destFileName>%s</destFileName>
</artifactItem>`

// copyWithMaven copies the files into dir with one run of Maven, and returns their paths.
func copyWithMaven(dir string, coordinates []Coordinate) ([]string, error) {
	var items strings.Builder
	var files []string
	for i, c := range coordinates {
		name := strconv.Itoa(i)
		fmt.Fprintf(&items, copyItem, c.Group, c.Artifact, c.Version, c.Type, c.Classifier, name)
		files = append(files, filepath.Join(dir, name))
	}
	if err := os.WriteFile(filepath.Join(dir, "pom.xml"), fmt.Appendf(nil, copyPOM, &items), 0o644); err != nil {
		return nil, err
	}
	cmd := exec.Command("mvn", "-q", "-B", "dependency:copy", "-DoutputDirectory="+dir)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("mvn: %w\n%s", err, out)
	}
	return files, nil
}
