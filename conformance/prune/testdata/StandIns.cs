// Stand-ins for the types of Unity that the editor package uses, with the same signatures, and a program
// that calls the package as a build does. Its arguments are the project, the export and the package.
using System;
using System.Reflection;

namespace UnityEngine
{
    public class Application { public static string dataPath { get; internal set; } }

    public class Debug
    {
        public static void Log(object message) { Console.WriteLine("LOG " + message); }
        public static void LogWarning(object message) { Console.WriteLine("WARNING " + message); }
        public static void LogError(object message) { Console.WriteLine("ERROR " + message); }
    }
}

namespace UnityEditor.Build
{
    public interface IOrderedCallback { int callbackOrder { get; } }

    public class BuildFailedException : Exception { public BuildFailedException(string message) : base(message) { } }
}

namespace UnityEditor.Android
{
    public interface IPostGenerateGradleAndroidProject : Build.IOrderedCallback
    {
        void OnPostGenerateGradleAndroidProject(string path);
    }
}

namespace UnityEditor.PackageManager
{
    public sealed class PackageInfo
    {
        internal static string folder;
        public string resolvedPath { get { return folder; } }
        public static PackageInfo FindForAssembly(Assembly assembly) { return new PackageInfo(); }
    }
}

static class Editor
{
    static int Main(string[] args)
    {
        UnityEngine.Application.dataPath = args[0] + "/Assets";
        UnityEditor.PackageManager.PackageInfo.folder = args[2];
        UnityEditor.Android.IPostGenerateGradleAndroidProject callback = new Aarmerge.AfterGradleExport();
        try
        {
            callback.OnPostGenerateGradleAndroidProject(args[1] + "/unityLibrary");
            return 0;
        }
        catch (UnityEditor.Build.BuildFailedException failure)
        {
            Console.WriteLine("FAILED " + failure.Message);
            return 1;
        }
    }
}
