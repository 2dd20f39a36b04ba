using System;
using System.Collections.Generic;
using System.ComponentModel;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using UnityEditor.Android;
using UnityEditor.Build;
using Debug = UnityEngine.Debug;
using PackageInfo = UnityEditor.PackageManager.PackageInfo;

namespace Aarmerge
{
    /// <summary>Runs aarmerge on the Gradle project that Unity has generated. The user's own files do not change.</summary>
    public sealed class AfterGradleExport : IPostGenerateGradleAndroidProject
    {
        // Other SDKs add dependencies and manifest entries in this callback, so this one comes last.
        public int callbackOrder { get { return int.MaxValue; } }

        public void OnPostGenerateGradleAndroidProject(string path)
        {
            string project = Path.GetDirectoryName(Path.GetFullPath(UnityEngine.Application.dataPath));
            // Unity passes the folder of the module unityLibrary.
            string export = Path.GetFullPath(Path.Combine(path, ".."));
            string config = Path.Combine(project, "aarmerge.toml");
            string[] options = File.Exists(config) ? new[] { "-c", config } : new string[0];
            string binary = FindBinary();
            var shown = new HashSet<string>();

            // prune comes first, as it can mend what check would report, such as a package that two plugins have.
            Run(binary, project, new[] { "prune", export, "--gradle", "--scripts", project, "--quiet" }.Concat(options), shown);
            string summary = Run(binary, project, new[] { "check", export }.Concat(options), shown);
            Debug.Log("aarmerge: Minify is on for release builds; " + summary.Trim());
        }

        static string FindBinary()
        {
            string named = Environment.GetEnvironmentVariable("AARMERGE");
            if (!string.IsNullOrEmpty(named)) return named;

            bool isWindows = RuntimeInformation.IsOSPlatform(OSPlatform.Windows);
            string system = isWindows ? "windows" : RuntimeInformation.IsOSPlatform(OSPlatform.OSX) ? "darwin" : "linux";
            string processor = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "arm64" : "amd64";
            string name = isWindows ? "aarmerge.exe" : "aarmerge";
            PackageInfo package = PackageInfo.FindForAssembly(typeof(AfterGradleExport).Assembly);
            string bundled = package == null ? "" : Path.Combine(package.resolvedPath, "Binaries~", system + "-" + processor, name);
            if (!File.Exists(bundled)) return name; // the system looks for it on the PATH

            if (!isWindows) // a package may lose its files' modes on its way into a project
            {
                using (Process chmod = Process.Start(Command("chmod", new[] { "+x", bundled }))) chmod.WaitForExit();
            }
            return bundled;
        }

        /// <summary>Shows a command's findings, and returns its other output. If it fails, so does the build.</summary>
        static string Run(string binary, string folder, IEnumerable<string> arguments, HashSet<string> shown)
        {
            ProcessStartInfo command = Command(binary, arguments);
            command.WorkingDirectory = folder;
            try
            {
                using (Process process = Process.Start(command))
                {
                    // Both are read at once, or the process could wait for ever on a full pipe.
                    var output = process.StandardOutput.ReadToEndAsync();
                    string findings = process.StandardError.ReadToEnd();
                    process.WaitForExit();
                    Show(findings, shown);
                    if (process.ExitCode != 0)
                    {
                        throw new BuildFailedException("aarmerge " + arguments.First() + " failed. The console has the reason.");
                    }
                    return output.Result;
                }
            }
            catch (Win32Exception failure)
            {
                throw new BuildFailedException(
                    "Cannot start " + binary + ": " + failure.Message + "\nPut aarmerge on the PATH, or name it in the variable AARMERGE.");
            }
        }

        static void Show(string findings, HashSet<string> shown)
        {
            // A finding's further lines are indented.
            foreach (string finding in Regex.Split(findings.Trim(), @"\r?\n(?=\S)"))
            {
                if (finding == "" || !shown.Add(finding)) continue;
                if (finding.StartsWith("note[", StringComparison.Ordinal)) Debug.Log("aarmerge: " + finding);
                else if (finding.StartsWith("warning[", StringComparison.Ordinal)) Debug.LogWarning("aarmerge: " + finding);
                else Debug.LogError("aarmerge: " + finding);
            }
        }

        static ProcessStartInfo Command(string program, IEnumerable<string> arguments)
        {
            return new ProcessStartInfo(program, string.Join(" ", arguments.Select(Quote)))
            {
                UseShellExecute = false,
                CreateNoWindow = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardOutputEncoding = Encoding.UTF8,
                StandardErrorEncoding = Encoding.UTF8,
            };
        }

        // A backslash escapes only where a quote follows.
        static string Quote(string argument)
        {
            string escaped = Regex.Replace(argument, @"(\\*)""", @"$1$1\""");
            return "\"" + Regex.Replace(escaped, @"(\\+)$", "$1$1") + "\"";
        }
    }
}
