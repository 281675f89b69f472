using System.Buffers.Binary;
using System.Xml.Linq;
using DbcGate.Cli.Plotting;

namespace DbcGate.Cli.Tests.Bench;

public sealed class PlotTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task A_png_has_the_size_asked_for()
    {
        var run = await Plot("a.png", "Speed", "--width", "640", "--height", "300");

        var png = File.ReadAllBytes(_scratch.PathOf("a.png"));
        Assert.Equal((0, "PNG"), (run.ExitCode, System.Text.Encoding.ASCII.GetString(png, 1, 3)));
        Assert.Equal((640, 300), (BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16)),
            BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(20))));
    }

    [Fact]
    public async Task An_svg_names_signals_units_and_labels_as_text()
    {
        Assert.SkipUnless(Chart.HasFonts, "No font is installed.");
        var dbc = _scratch.Write("odd.dbc", File.ReadAllText(Places.Sample("ev.dbc")).Replace("\"Park\"", "\"<P> & co\""));

        await Tool.Run("plot", dbc, Places.Sample("ev.log"), "Speed", "Gear", "Cell01,Cell02", "-o", _scratch.PathOf("a.svg"));

        var texts = XDocument.Load(_scratch.PathOf("a.svg")).Descendants().Where(node => node.Name.LocalName == "text")
            .Select(node => node.Value.Trim()).ToHashSet();
        Assert.Superset(new HashSet<string> { "Speed (km/h)", "Gear", "<P> & co 0", "Drive 3", "V", "Cell01", "Cell02" }, texts);
    }

    [Theory]
    [InlineData("a.png", "Sped", 1, "did you mean 'Speed'?")]
    [InlineData("a.png", "Fan --to 0.001", 1, "gives a value of ClimateRequest.Fan")]
    [InlineData("a.jpg", "Speed", 2, ".png or .svg")]
    public async Task A_failure_leaves_the_old_picture(string name, string arguments, int exitCode, string expected)
    {
        _scratch.Write(name, "old");

        var run = await Plot(name, arguments.Split(' '));

        Assert.Equal((exitCode, "old"), (run.ExitCode, File.ReadAllText(_scratch.PathOf(name))));
        Assert.Contains(expected, Assert.Single(run.ErrorLines));
    }

    [Fact]
    public void A_long_curve_is_thinned_but_keeps_its_spikes_and_its_gap()
    {
        var curve = new Curve(null, null, "can0", -1);
        for (var step = 0L; step < 500_000; step++)
        {
            curve.Add((step * 10_000) + (step >= 400_000 ? 600_000_000 : 0), step == 123_457 ? 99 : step == 333_333 ? -99 : step % 7);
        }

        var runs = curve.Runs();

        Assert.Equal([(0, 3_999_990_000), (4_600_000_000, 5_599_990_000)], runs.Select(run => (run[0].TimeUs, run[^1].TimeUs)));
        Assert.Equal([new(1_234_570_000, 99), new Curve.Point(3_333_330_000, -99)], runs[0].Where(point => Math.Abs(point.Value) > 10));
        Assert.InRange(runs.Sum(run => run.Count), 2000, 4 * 4096);
    }

    public void Dispose() => _scratch.Dispose();

    private Task<Tool> Plot(string name, params string[] arguments) =>
        Tool.Run(["plot", Places.Sample("ev.dbc"), Places.Sample("ev.log"), .. arguments, "-o", _scratch.PathOf(name)]);
}
