using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace DbcGate.Cli.Plotting;

/// <summary>Panels above each other, on one axis of time.</summary>
internal sealed class Chart(string title, IReadOnlyList<Panel> panels, long startUs, int width, int height)
{
    private const int TitleHeight = 36;
    private const int AxisHeight = 52;
    private const int TextSize = 12;

    // Without fontconfig, Skia's default on Linux is whichever font it finds first.
    private static readonly Lazy<string> Family = new(() =>
        "Segoe UI,Helvetica Neue,DejaVu Sans,Liberation Sans,Noto Sans,Arial".Split(',').Intersect(SKFontManager.Default.FontFamilies)
            .FirstOrDefault(Fonts.Default));

    public static bool HasFonts => SKFontManager.Default.FontFamilyCount > 0;

    public static int HeightFor(int panels) => TitleHeight + AxisHeight + (panels * (panels == 1 ? 460 : 230));

    public static string Number(double value) => Math.Abs(value) < 1e-300 ? "0" : value.ToString("G12", CultureInfo.InvariantCulture);

    public void WritePng(Stream output)
    {
        using var surface = SKSurface.Create(new SKImageInfo(width, height));
        Draw(surface.Canvas);
        using var image = surface.Snapshot();
        using var data = image.Encode(SKEncodedImageFormat.Png, 100);
        data.SaveTo(output);
    }

    public void WriteSvg(Stream output)
    {
        // Skia writes from native code, which an exception from a full disk must not cross.
        using var text = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(new SKRect(0, 0, width, height), text))
        {
            Draw(canvas);
        }

        text.WriteTo(output);
    }

    private static float Widest(IEnumerable<string> texts)
    {
        using var font = new SKFont(SKTypeface.FromFamilyName(Family.Value), TextSize);
        return texts.Select(text => font.MeasureText(text)).DefaultIfEmpty().Max();
    }

    private void Draw(SKCanvas canvas)
    {
        canvas.Clear(SKColors.White);
        var times = panels.SelectMany(panel => panel.Points).Select(point => (point.TimeUs - startUs) / 1e6).ToArray();
        var margin = times.Max() > times.Min() ? (times.Max() - times.Min()) * 0.005 : 0.5;
        var numbers = panels.SelectMany(panel => panel.Points).Select(point => Math.Abs(point.Value)).Max() >= 1e6
            ? "-000000000000"
            : "-000.000";
        var left = 44 + Widest(panels.SelectMany(panel => panel.Ticks).Select(tick => tick.Label).Append(numbers));
        var legend = Widest(panels.Where(panel => panel.Names.Count() > 1).SelectMany(panel => panel.Names));
        var each = (height - TitleHeight - AxisHeight) / (float)panels.Count;
        foreach (var (index, panel) in panels.Index())
        {
            var (above, below) = (index == 0 ? TitleHeight : 0, index == panels.Count - 1 ? AxisHeight : 0);
            using var plot = new Plot();
            plot.RenderManager.ClearCanvasBeforeEachRender = false;
            plot.FigureBackground.Color = Colors.Transparent;
            panel.Draw(plot, startUs);
            plot.Axes.SetLimitsX(times.Min() - margin, times.Max() + margin);
            plot.Axes.Bottom.TickGenerator = new NumericAutomatic { LabelFormatter = Number, MinimumTickSpacing = 50 };
            plot.Axes.Bottom.TickLabelStyle.IsVisible = below > 0;
            plot.Axes.Left.Label.Bold = plot.Axes.Bottom.Label.Bold = false;
            plot.XLabel(below > 0 ? "Time since the first frame (s)" : "", 14);
            plot.Title(above > 0 ? title : "", 15);
            plot.Legend.IsVisible = false;
            plot.Grid.MajorLineColor = Colors.Black.WithAlpha(0.05);
            plot.Font.Set(Family.Value);
            plot.Layout.Fixed(new PixelPadding(left, legend > 0 ? Math.Min(legend + 56, width / 3f) : 24, below + 8, above + 6));
            var top = TitleHeight + (index * each);
            var place = new PixelRect(0, width, top + each + below, top - above);
            var nameWidth = Widest([plot.Axes.Left.Label.Text]);
            plot.Axes.Left.Label.FontSize = Math.Clamp(TextSize * (each - 14) / nameWidth, 8, 14);

            // ScottPlot's first rendering draws everything twice, which would smudge the text and double an SVG.
            using var rehearsal = new SKNoDrawCanvas(width, height);
            plot.Render(rehearsal, place);
            plot.Render(canvas, place);
            DrawLegend(canvas, plot, plot.LastRender.DataRect);
        }
    }

    // Beside the data, where it hides nothing; ScottPlot's own outside legend does not work with a fixed layout.
    private static void DrawLegend(SKCanvas canvas, Plot plot, PixelRect data)
    {
        var lines = plot.GetPlottables<ScottPlot.Plottables.Scatter>().Where(line => line.LegendText != "").ToArray();
        var step = Math.Min(18, data.Height / Math.Max(lines.Length, 1));
        using var font = new SKFont(SKTypeface.FromFamilyName(Family.Value), Math.Min(TextSize, step - 1));
        using var paint = new SKPaint { IsAntialias = true, StrokeWidth = 3 };
        foreach (var (index, line) in lines.Index())
        {
            var y = data.Top + ((index + 0.5f) * step);
            paint.Color = line.Color.ToSKColor();
            canvas.DrawLine(data.Right + 12, y, data.Right + 32, y, paint);
            paint.Color = SKColors.Black;
            canvas.DrawText(line.LegendText, data.Right + 38, y + (font.Size / 3), font, paint);
        }
    }
}
