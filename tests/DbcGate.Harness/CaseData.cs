using System.Collections.Concurrent;
using System.Reflection;

namespace DbcGate.Cases;

/// <summary>On the desktop, what the methods of <see cref="HostData"/> return.</summary>
internal static class CaseData
{
    private static readonly ConcurrentDictionary<string, byte[]> s_made = [];

    public static IEnumerable<string> Names => typeof(HostData).GetMethods(BindingFlags.Public | BindingFlags.Static)
        .Where(method => method.ReturnType == typeof(byte[]) && method.GetParameters().Length == 0)
        .Select(method => method.Name);

    /// <summary>A fresh copy on each call, as on the device.</summary>
    public static byte[] Bytes(string name) => [.. s_made.GetOrAdd(name, Make)];

    private static byte[] Make(string name) =>
        (typeof(HostData).GetMethod(name, Type.EmptyTypes) ?? throw new ArgumentException($"HostData has no public method {name}()."))
        .CreateDelegate<Func<byte[]>>()();
}
