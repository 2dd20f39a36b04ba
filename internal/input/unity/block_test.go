package unity

import (
	"strings"
	"testing"
)

func TestRemovingABlockGivesTheSameBytes(t *testing.T) {
	for _, file := range []string{"", "\ufeff", "a", "a\n", "a\n\n", "a\r\nb", "a\r\n", "a\rb", "a\r", "a\r\nb\n", "caf\xe9\n"} {
		once := GradleSettings.Put(file, []string{"old"})
		twice := GradleSettings.Put(once, []string{"new"})
		if want := strings.Replace(once, "old", "new", 1); twice != want {
			t.Errorf("%q: a second run gives %q, not %q", file, twice, want)
		}
		if got := GradleSettings.Remove(twice); got != file {
			t.Errorf("%q comes back as %q", file, got)
		}
		if strings.HasPrefix(file, "a\r\n") && !strings.Contains(twice, "\r\nnew\r\n") {
			t.Errorf("%q gets other line ends: %q", file, twice)
		}
	}
}

func TestEditorsComeWithTheirPlugins(t *testing.T) {
	for editor, want := range map[string]string{
		"": "", "5.6.0f3": "", "2021.3.5f1": "4.0.1", "2022.3.9f1": "7.1.2", "2022.3.38f1c1": "7.4.2",
		"6000.0.9f1": "8.3.0", "6000.3.16f1": "8.10.0", "6000.3.17f1": "9.0.0", "6000.5.0a3": "9.0.0",
	} {
		if got := bundledPlugin(editor).Version; got != want {
			t.Errorf("Unity %s has the plugin %q, not %q", editor, got, want)
		}
	}
}
