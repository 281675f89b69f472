using System;

namespace DbcGate.Cases;

/// <summary>Assertions that mean the same on nanoCLR and on the desktop. A message is one line, as the launcher requires.</summary>
internal static class Check
{
    public static void True(bool condition, string what = "a condition")
    {
        if (!condition)
        {
            Fail(what + " does not hold");
        }
    }

    public static void Equal(long expected, long actual, string what = "a number")
    {
        if (expected != actual)
        {
            Fail(what + ": expected " + expected.ToString() + ", got " + actual.ToString());
        }
    }

    public static void Equal(string expected, string actual, string what = "a text")
    {
        if (expected != actual)
        {
            Fail(what + ": expected " + Quote(expected) + ", got " + Quote(actual));
        }
    }

    public static void Equal(byte[] expected, byte[] actual, string what = "bytes")
    {
        for (int i = 0; i < expected.Length && i < actual.Length; i++)
        {
            if (expected[i] != actual[i])
            {
                Equal(expected[i], actual[i], what + " at " + i.ToString());
            }
        }

        Equal(expected.Length, actual.Length, what + ", their number");
    }

    public static void Contains(string part, string text, string what = "a text")
    {
        if (text == null || text.IndexOf(part) < 0)
        {
            Fail(what + ": " + Quote(part) + " is not in " + Quote(text));
        }
    }

    /// <summary>Returns the exception, for checks on its type and message.</summary>
    public static Exception Throws(Action action, string what = "a call")
    {
        try
        {
            action();
        }
        catch (Exception thrown)
        {
            return thrown;
        }

        throw new InvalidOperationException(what + " did not throw");
    }

    public static void Fail(string message) => throw new InvalidOperationException(message);

    /// <summary>Takes each byte as one character.</summary>
    public static string Ascii(byte[] bytes, int offset, int count)
    {
        char[] text = new char[count];
        for (int i = 0; i < count; i++)
        {
            text[i] = (char)bytes[offset + i];
        }

        return new string(text);
    }

    private static string Quote(string text)
    {
        if (text == null)
        {
            return "null";
        }

        char[] line = text.ToCharArray();
        for (int i = 0; i < line.Length; i++)
        {
            line[i] = line[i] < ' ' ? '~' : line[i];
        }

        return "'" + new string(line) + "'";
    }
}
