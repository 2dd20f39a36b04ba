//go:build linux

package main

import (
	"fmt"
	"strings"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// script is an ordinary one. It passes strings to two others, and has a Get and a Set that are not Java's.
const script = `using System.Collections.Generic;
using UnityEngine;

namespace Game.Screens
{
    /// <summary>One screen of the game.</summary>
    public class Screen<N> : MonoBehaviour
    {
        const string Key = "screen<N>";
        [SerializeField] Screen<NEXT> next;
        readonly Dictionary<string, int> visits = new Dictionary<string, int>();

        void Start()
        {
            Show(Key);
            Screen<FAR>.Report($"{Key}_start", Time.frameCount);
        }

        public void Show(string id)
        {
            var title = Vendor.Texts.Shared.Get(id);
            visits[id] = visits.TryGetValue(id, out var count) ? count + 1 : 1;
            Debug.Log(string.Format("{0} shows {1}", name, title));
            if (next != null && count < 3)
                next.Show(id + "/<N>");
        }

        public static void Report(string what, int value)
        {
            for (var i = 0; i < value % 4; i++)
                Vendor.Statistics.Set(what, i);
            <JAVA>
        }
    }
}
`

// bridge is the game's way to its plugin, which one script in a hundred takes.
const bridge = `using UnityEngine;

public static class Bridge
{
    static readonly AndroidJavaClass plugin = new AndroidJavaClass("lib.Start");

    public static void Send(string method, string argument) => plugin.CallStatic(method, argument);
}
`

func generateGames() {
	for _, n := range []int{2000, 20000} {
		game := fmt.Sprint("game-", n)
		for i := range n {
			java := ""
			if i%100 == 0 {
				java = `Bridge.Send("report", what);`
			}
			fill := strings.NewReplacer(
				"<N>", fmt.Sprint(i), "<NEXT>", fmt.Sprint((i*7+1)%n), "<FAR>", fmt.Sprint((i*13+5)%n), "<JAVA>", java,
			)
			write(fmt.Sprintf("%s/Assets/Screens/%d/Screen%d.cs", game, i/100, i), []byte(fill.Replace(script)))
		}
		write(game+"/Assets/Bridge.cs", []byte(bridge))
		write(game+"/ProjectSettings/ProjectVersion.txt", []byte("m_EditorVersion: 2022.3.0f1\n"))
		write(game+"/Assets/Plugins/Android/lib.jar", fixture.Zip(fixture.Files{
			"lib/Start.class": "static method report (Ljava/lang/String;)V", "lib/Unused.class": "",
		}))
	}
	write("game.toml", []byte("[rewrite]\nrules = ['keep lib.Start']\n"))
}

func csharpWorkloads() []workload {
	sizes := func(commandLine string) func() []contender {
		return fixed(
			native("2,000 files", fmt.Sprintf(commandLine, "game-2000")),
			native("20,000 files", fmt.Sprintf(commandLine, "game-20000")),
		)
	}
	return []workload{
		{
			name: "csharp", title: "Prune a game whose C# files call each other", inputs: "games", tenfold: true, large: true,
			about:      "The game is generated, and its scripts pass strings to each other.",
			contenders: sizes("aarmerge prune %s/Assets/Plugins/Android -c game.toml -o out.plugins"),
		},
		{
			name: "csharp-rules", title: "Write that game's keep rules", inputs: "games", tenfold: true, large: true,
			contenders: sizes("aarmerge prune %s --keep-rules out.txt"),
		},
	}
}
