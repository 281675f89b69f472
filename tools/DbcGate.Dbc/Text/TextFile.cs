using System.Text;

namespace DbcGate.Dbc;

/// <summary>Reads the files that users write, whatever their encoding. Every failure is an <see cref="InputException"/>.</summary>
internal static class TextFile
{
    public const int MaxBytes = 64 << 20;

    /// <summary>The text without its byte-order mark; line ends stay as they are.</summary>
    public static string Read(string path) => ReadWithEncoding(path).Text;

    public static (string Text, TextEncoding Encoding) ReadWithEncoding(string path, Encoding? chosen = null) =>
        TextEncoding.Decode(ReadBytes(path).Span, chosen);

    public static ReadOnlyMemory<byte> ReadBytes(string path)
    {
        using var stream = Open(path);
        return ReadBytes(stream, path);
    }

    public static FileStream Open(string path)
    {
        try
        {
            // An editor or a logger may still have the file open.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw InputException.At(path, Codes.CannotRead, WhyNot(path, failure), failure);
        }
    }

    public static ReadOnlyMemory<byte> ReadBytes(Stream stream, string name)
    {
        var buffer = FirstBuffer(stream, name);
        var count = 0;
        for (int read; (read = stream.Read(buffer.AsSpan(count))) > 0;)
        {
            count += read;
            buffer = WithRoom(buffer, count, name);
        }

        return buffer.AsMemory(0, count);
    }

    public static async Task<ReadOnlyMemory<byte>> ReadBytesAsync(Stream stream, string name, CancellationToken cancellation)
    {
        var buffer = FirstBuffer(stream, name);
        var count = 0;
        for (int read; (read = await stream.ReadAsync(buffer.AsMemory(count), cancellation).ConfigureAwait(false)) > 0;)
        {
            count += read;
            buffer = WithRoom(buffer, count, name);
        }

        return buffer.AsMemory(0, count);
    }

    public static void CheckSize(long length, string name)
    {
        if (length > MaxBytes)
        {
            throw InputException.At(
                name, Codes.FileTooLarge, "the file is larger than the limit of 64 MiB; check that it is the right one, or split it");
        }
    }

    private static byte[] FirstBuffer(Stream stream, string name)
    {
        var expected = stream.CanSeek ? stream.Length - stream.Position : 0;
        CheckSize(expected, name);
        return GC.AllocateUninitializedArray<byte>((int)Math.Max(expected + 1, 4096));
    }

    private static byte[] WithRoom(byte[] buffer, int count, string name)
    {
        CheckSize(count, name);
        if (count == buffer.Length)
        {
            Array.Resize(ref buffer, Math.Min(count * 2, MaxBytes + 1));
        }

        return buffer;
    }

    private static string WhyNot(string path, Exception failure) => failure switch
    {
        _ when Directory.Exists(path) => "this is a folder; name a file in it",
        FileNotFoundException or DirectoryNotFoundException => "there is no such file; check the path",
        UnauthorizedAccessException => "you have no permission to read this file",
        ArgumentException => "this is not a file name",
        _ => $"the file cannot be read: {failure.Message}",
    };
}
