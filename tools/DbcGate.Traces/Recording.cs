using System.IO.Compression;
using DbcGate.Dbc;
using DbcGate.Traces.Formats;
using DbcGate.Traces.Text;

namespace DbcGate.Traces;

/// <summary>A recording in any known format, which is told from its content. It is read as a stream, in constant memory.</summary>
internal sealed class Recording : IFrameSource
{
    private readonly InputStream _input;
    private readonly InputStream _content;
    private readonly IFrameReader _reader;

    private Recording(Stream stream, string name, Action<TraceProblem> report, CancellationToken cancellation)
    {
        Name = name;
        Size = stream.CanSeek ? stream.Length - stream.Position : null;
        _content = _input = new InputStream(stream, cancellation);
        try
        {
            if (_input.Peek() is [0x1F, 0x8B, ..])
            {
                _content = new InputStream(new GZipStream(_input, CompressionMode.Decompress), CancellationToken.None);
            }

            _reader = _content.Peek().SequenceEqual("LOGG"u8)
                ? new BlfReader(_content, name, report)
                : new TextRecording(_content, name, isLive: Size is null && _content == _input, report);
        }
        catch (InvalidDataException damage)
        {
            Dispose();
            throw Unreadable(name, "the compressed data is damaged or cut off before its first frame", damage);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Name { get; }

    /// <summary>Bytes in all; null for a pipe.</summary>
    public long? Size { get; }

    /// <summary>Bytes taken so far, out of <see cref="Size"/>.</summary>
    public long Position => _input.Position;

    public string Format => _reader.Format;

    /// <summary>Error frames so far. They carry no signals, so <see cref="Read"/> leaves them out.</summary>
    public long ErrorFrames => _reader.ErrorFrames;

    /// <summary>Throws <see cref="InputException"/> for a file that cannot be read or is no recording.</summary>
    public static Recording Open(string path, Action<TraceProblem> report, CancellationToken cancellation = default)
    {
        if (Directory.Exists(path))
        {
            throw Unreadable(path, "this is a folder; name a recording in it");
        }

        FileStream file;
        try
        {
            // A logger may still be writing the file.
            file = new FileStream(
                path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0, FileOptions.SequentialScan);
        }
        catch (Exception missing) when (missing is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw Unreadable(path, "there is no such file", missing);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(path, $"the file cannot be read: {failure.Message.TrimEnd('.')}", failure);
        }

        return new Recording(file, path, report, cancellation);
    }

    /// <summary>Waits for the first line, which tells the format. The recording owns the stream. A pipe ends at cancellation.</summary>
    public static Recording Open(Stream stream, string name, Action<TraceProblem> report, CancellationToken cancellation = default) =>
        new(stream, name, report, cancellation);

    public bool Read(Frame frame) => _reader.Read(frame);

    public void BeforeWaiting(Action action) => _input.BeforeRead += action;

    public void Dispose() => _content.Dispose();

    private static InputException Unreadable(string name, string cause, Exception? inner = null) =>
        new($"{name}: error {TraceProblem.Unreadable}: {cause}.", inner);
}
