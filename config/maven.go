package config

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/version"
)

// Maven is the [maven] table.
type Maven struct {
	// Repositories are folders and URLs, searched in order. No remote is built in.
	Repositories []string `toml:"repositories"`
	// Exclude holds "group" and "group:artifact" globs of dependencies that stay outside, as AndroidX and the Kotlin runtime do.
	Exclude []string `toml:"exclude"`
	// Constraints are group:artifact:version. Each raises a module that something
	// depends on to that version or, if it ends in !!, holds it there.
	Constraints []string `toml:"constraints"`
	// Platforms are the coordinates of BOMs, whose versions count as constraints.
	Platforms []string `toml:"platforms"`
	// Offline uses only folders and caches.
	Offline     bool          `toml:"offline"`
	Credentials []Credentials `toml:"credentials"`
}

// Credentials is one [[maven.credentials]] table. It names environment
// variables: either a user's name and password, or a bearer token.
type Credentials struct {
	// Repository is a URL of Maven.Repositories.
	Repository  string `toml:"repository"`
	UsernameEnv string `toml:"username_env"`
	PasswordEnv string `toml:"password_env"`
	TokenEnv    string `toml:"token_env"`
}

// validate repeats no URL or variable name, since a secret may have been typed there.
func (m Maven) validate(v validator) {
	var servers []string
	for i, repository := range m.Repositories {
		if at, err := maven.ParseLocation(repository); err != nil {
			v.fail(fmt.Sprintf("maven.repositories[%d]", i), "has an entry that "+err.Error(), `repositories = ["libs/repo", "https://maven.example.com/releases"]`)
		} else if at.URL != nil {
			servers = append(servers, at.String())
		}
	}
	for i, pattern := range m.Exclude {
		if !maven.ValidPattern(pattern) {
			v.fail(fmt.Sprintf("maven.exclude[%d]", i), fmt.Sprintf("holds %q, which is not a glob of a group or of group:artifact", pattern),
				`exclude = ["com.google.android.gms", "com.squareup.*:okio*"]`)
		}
	}
	for i, constraint := range m.Constraints {
		v.coordinate(fmt.Sprintf("maven.constraints[%d]", i), strings.TrimSuffix(constraint, "!!"), `constraints = ["com.example:library:1.2"]`)
	}
	for i, platform := range m.Platforms {
		v.coordinate(fmt.Sprintf("maven.platforms[%d]", i), platform, `platforms = ["com.example:bom:1.2"]`)
	}
	for i, c := range m.Credentials {
		key := fmt.Sprintf("maven.credentials[%d]", i)
		c.validate(v, key)
		if at, _ := maven.ParseLocation(c.Repository); slices.Contains(servers, at.String()) {
			servers = slices.DeleteFunc(servers, func(s string) bool { return s == at.String() })
		} else {
			v.fail(key+".repository", "is not a URL of maven.repositories, or has credentials already", "Copy the URL from maven.repositories.")
		}
	}
}

func (c Credentials) validate(v validator, key string) {
	if (c.UsernameEnv == "") != (c.PasswordEnv == "") || (c.UsernameEnv == "") == (c.TokenEnv == "") {
		v.fail(key, "needs either username_env and password_env, or token_env", "username_env = \"REPO_USER\"\npassword_env = \"REPO_PASSWORD\"")
	}
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"
	for name, value := range map[string]string{"username_env": c.UsernameEnv, "password_env": c.PasswordEnv, "token_env": c.TokenEnv} {
		if strings.Trim(value, letters) != "" {
			v.fail(key+"."+name, "is not the name of an environment variable", "Put the secret in a variable, and its name here without a $.")
		}
	}
}

func (in Input) validateMaven(v validator, key string) {
	if in.Maven == "" {
		if in.Transitive && in.POM == "" {
			v.fail(key+".transitive", "needs a POM to say what the file depends on", `pom = "libs/library.pom"`)
		}
		return
	}
	if in.POM != "" {
		v.fail(key+".pom", "is for a file input; a Maven input has its own", "")
	}
	v.coordinate(key+".maven", in.Maven, `maven = "com.example:library:1.0"`)
}

// coordinate requires value to be group:artifact:version, where the version may be a range.
func (v validator) coordinate(key, value, example string) {
	c, err := maven.Parse(value)
	if err == nil {
		_, err = version.Parse(c.Version)
	}
	if err != nil {
		v.fail(key, fmt.Sprintf("is %q: %v", value, err), example)
	}
}

// Publish is the [publish] table.
type Publish struct {
	// Coordinate is the output's group:artifact:version. It may hold {flavor}.
	Coordinate string `toml:"coordinate"`
	// Repository is the folder to publish to, in Maven layout.
	Repository string `toml:"repository"`
	// Sources set to false publishes no sources JAR, though the inputs have sources. If it is not set,
	// an obfuscated library gets a placeholder.
	Sources *bool `toml:"sources"`
	// Javadoc is a JAR to publish as it is. Default: NAME-javadoc.jar beside the app input, if there is one.
	Javadoc string `toml:"javadoc"`
	// POM describes the library. What it leaves out comes from the POM of the app input.
	POM *POM `toml:"pom"`
}

// POM is the [publish.pom] table: what Maven Central requires of a POM.
type POM struct {
	Name        string         `toml:"name"`
	Description string         `toml:"description"`
	URL         string         `toml:"url"`
	Licenses    []POMLicense   `toml:"licenses"`
	Developers  []POMDeveloper `toml:"developers"`
	SCM         POMSCM         `toml:"scm"`
}

// POMLicense is an item of publish.pom.licenses.
type POMLicense struct {
	Name string `toml:"name"`
	URL  string `toml:"url"`
}

// POMDeveloper is an item of publish.pom.developers.
type POMDeveloper struct {
	ID           string `toml:"id"`
	Name         string `toml:"name"`
	Email        string `toml:"email"`
	Organization string `toml:"organization"`
	URL          string `toml:"url"`
}

// POMSCM says where the library's sources are kept.
type POMSCM struct {
	URL                 string `toml:"url"`
	Connection          string `toml:"connection"`
	DeveloperConnection string `toml:"developer_connection"`
}

func (p Publish) validate(v validator) {
	const example = "[publish]\ncoordinate = \"com.example:sdk:1.0\"\nrepository = \"build/repo\""
	if p == (Publish{}) {
		return
	} else if p.Coordinate == "" || p.Repository == "" {
		v.fail("publish", "needs both coordinate and repository", example)
		return
	}
	if c, err := maven.Parse(strings.ReplaceAll(p.Coordinate, "{flavor}", "flavor")); err != nil {
		v.fail("publish.coordinate", fmt.Sprintf("is %q: %v", p.Coordinate, err), example)
	} else if s, _ := version.Parse(c.Version); s.Dynamic || s.Floor != c.Version || c != c.File("", "") {
		v.fail("publish.coordinate", fmt.Sprintf("is %q, but must be group:artifact:version with one fixed version", p.Coordinate), example)
	}
	if at, err := maven.ParseLocation(p.Repository); err != nil || at.URL != nil {
		v.fail("publish.repository", "must be a folder", "Publish to a folder and upload that:\nrepository = \"build/repo\"")
	}
}
