using System.Globalization;
using System.IO.Ports;

namespace DbcGate.Traces.Live;

/// <summary>Opens serial ports, and says why one cannot be opened.</summary>
internal static class SerialLine
{
    /// <summary>
    /// Opens <c>PORT</c> or <c>PORT@BAUD</c>. The baud rate matters only to adapters with a real UART behind the USB plug.
    /// </summary>
    public static Stream Open(string name)
    {
        var at = name.LastIndexOf('@');
        var (path, baud) = at > 0 && int.TryParse(name.AsSpan(at + 1), CultureInfo.InvariantCulture, out var given)
            ? (name[..at], given)
            : (name, 115_200);
        try
        {
            var port = new SerialPort(path, baud) { WriteTimeout = 5000 };
            port.Open();
            try
            {
                port.DtrEnable = true;
            }
            catch (IOException)
            {
                // Some USB firmware sends nothing without DTR; a pseudo-terminal has no such line.
            }

            return port.BaseStream;
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException)
        {
            throw AdapterError.Of(name, Explain(path, failure), failure);
        }
    }

    private static string Explain(string path, Exception failure)
    {
        var ports = SerialPort.GetPortNames().Where(port => !port.StartsWith("/dev/ttyS", StringComparison.Ordinal)).Order().ToArray();
        if (OperatingSystem.IsWindows() ? !ports.Contains(path, StringComparer.OrdinalIgnoreCase) : !Path.Exists(path))
        {
            return "there is no such serial port. " + (ports.Length > 0
                ? $"There are: {string.Join(", ", ports)}."
                : "Is the adapter plugged in? One with candleLight firmware has no port: use --socketcan.");
        }

        return failure is UnauthorizedAccessException
            ? $"the port cannot be opened ({failure.GetBaseException().Message.TrimEnd('.')}). "
                + "Close other programs that use it; on Linux, join the group 'dialout'."
            : $"this does not work as a serial port ({failure.Message.TrimEnd('.')}).";
    }
}
