using System.Text;

namespace DbcGate.Dbc.Tests;

public class EditingTests
{
    private readonly Database database = Database.Parse(Given.Everything);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_new_database_is_saved_as_it_was_built_and_passes_the_check(bool fd)
    {
        var built = Database.Create(fd).WithBitRate(500_000);
        var engine = built.AddMessage("Engine", 0x18FF0001, fd ? 64 : 8).SentBy("Motor").WithCycleTime(10).WithComment("Ends in \\");
        var page = engine.AddSignal("Page", 0, 4).WithLabel(1, "Heat");
        engine.AddSignal("Heat", 15, 12, ByteOrder.Motorola).AsSigned().WithScale(0.1, -40).WithRange(-40, 125).WithUnit("°C")
            .When(page, 1);
        engine.AddSignal("Flow", 8, 32).AsFloat().ReceivedBy("Panel").WithStartValue(1.5).When(page, 7, new RawRange(2, 4));

        var read = Saved(built);

        Assert.Empty(read.Check());
        Assert.True(read["Engine"] is { IsExtended: true, CycleTimeMs: 10, Database.BitRate: 500_000 });
        Assert.Equal(fd ? "ExtendedCAN_FD" : "ExtendedCAN", read["Engine"].Attributes["VFrameFormat"].Text);
        Assert.Contains(" SG_ Heat m1 : 15|12@0- (0.1,-40) [-40|125] \"°C\" Vector__XXX\n", built.ToDbc());
        Assert.Contains("SG_MUL_VAL_ 2566848513 Flow Page 2-4, 7-7;\n", built.ToDbc());
    }

    [Fact]
    public void Renaming_carries_every_reference_along()
    {
        database.FindNode("Panel").Name = "Display";
        database["Tank"].WithName("Basin").WithId(0x400)["Level"].Name = "Depth";
        database["Basin"]["State"].Name = "Mode";
        database["Report"]["Page"].Name = "Sheet";
        database.FindEnvironmentVariable("Heater").Name = "Boiler";

        Assert.DoesNotMatch(@"\b(Panel|Tank|291|Level|Page|Heater)\b", database.ToDbc());
        Assert.Empty(Saved(database).Check());
        Assert.Equal(("Filling", 3), (Saved(database)["400"]["Mode"].Labels[1].Text, Saved(database).Relations.Count));
    }

    [Fact]
    public void Removing_leaves_no_reference_behind()
    {
        Assert.True(database.Remove(database["Tank"]["Level"]) && database.Remove(database.FindNode("Pump"))
            && database.Remove(database["Report"]));
        Assert.True(database.Remove(database.FindEnvironmentVariable("Heater")));
        Assert.True(database.Remove(database.FindAttributeDefinition("GenMsgSendType", AttributeTarget.Message)));

        Assert.DoesNotMatch(@"\b(Level|Pump|2566857214|Heater|GenMsgSendType)\b", database.ToDbc());
        Assert.Empty(Saved(database).Check());
    }

    [Fact]
    public void Long_names_that_begin_alike_get_short_names_of_their_own()
    {
        database["Report"].AddSignal("CoolantReturnTemperatureAtRearMast", 24, 8).WithComment("new");

        Assert.Contains(" SG_ CoolantReturnTemperatureAtR_0000 : 24|8", database.ToDbc());
        Assert.Equal("new", Saved(database)["Report"]["CoolantReturnTemperatureAtRearMast"].Comment);
    }

    [Fact]
    public void Sorting_keeps_each_signal_on_its_switch()
    {
        var nested = Database.Parse(Given.Tank + Given.Report("P M : 16|8@1+", "Q m1M : 8|8@1+", "A m1 : 0|8@1+")).Sort();

        Assert.Equal(["A Q P", "Level"], Saved(nested).Messages.Select(Given.Usable));
    }

    [Fact]
    public void A_fault_comes_and_goes_with_an_edit()
    {
        var flow = Given.Case("savvycan-float-dialect")["Meter"]["Flow"];

        flow.AsFloat().ByteOrder = ByteOrder.Motorola;
        Assert.True(flow.IsUsable);
        Assert.Empty(flow.Database.Diagnostics);

        flow.Length = 16;
        Assert.Equal("DBC026", flow.Fault.Code);
    }

    [Fact]
    public void Redefining_an_enumeration_keeps_the_choices_in_use()
    {
        database.Define(
            new AttributeDefinition("GenMsgSendType", AttributeTarget.Message, AttributeType.Enum) { Choices = ["IfActive", "Never"] });

        Assert.Contains("BA_ \"GenMsgSendType\" BO_ 291 0;", database.ToDbc());
    }

    [Fact]
    public void What_could_not_be_saved_and_read_again_is_refused_and_changes_nothing()
    {
        var (tank, report) = (database["Tank"], database["Report"]);
        Action[] refused =
        [
            () => tank.Name = "Report", () => tank.Name = "two words", () => tank["Heat"].Name = "Level", () => tank.WithId(0x18FF21FE),
            () => tank.WithId(0x2000_0000), () => database.AddMessage("New", 291), () => database.AddNode("SG_"),
            () => tank.AddSignal("New", 0, 65),
            () => tank["Heat"].Unit = "a\nb", () => tank["Heat"].Factor = new DbcNumber(1, 999), () => tank.Attributes["Undefined"] = 1,
            () => tank.Attributes["GenMsgSendType"] = "Sometimes", () => tank.CycleTimeMs = 10_001,
            () => tank["Heat"].When(report["Page"], 1),
            () => report["Page"].When(report["Cell"], 1), () => tank["Heat"].Labels = [new(1, "a"), new(1, "b")],
        ];

        Assert.All(refused, edit => Assert.ThrowsAny<ArgumentException>(edit));
        Assert.Throws<InvalidOperationException>(() => database.Remove(report["Page"]));
        Assert.Equal(Given.Everything, database.ToDbc());
    }

    [Fact]
    public void Saving_keeps_the_encoding_while_it_has_every_character()
    {
        using var scratch = new Scratch();
        var oven = Given.Case("windows-1252-unit");

        oven.Save(scratch.PathOf("kept.dbc"));
        oven.Comment = "Ω";
        oven.Save(scratch.PathOf("widened.dbc"));

        Assert.Contains("\"°C\"", File.ReadAllText(scratch.PathOf("kept.dbc"), Encoding.Latin1));
        Assert.Empty(Given.Changes(oven, Database.Load(scratch.PathOf("widened.dbc"))));
    }

    private static Database Saved(Database database)
    {
        var read = Database.Parse(database.ToDbc());
        Assert.Empty(Given.Changes(database, read));
        return read;
    }

    [Fact]
    public void A_label_that_would_be_read_back_as_a_statement_is_refused()
    {
        var level = Database.Parse(Given.Tank)["Tank"]["Level"].WithLabel(0, "two\nlines");

        Assert.Equal(level.Labels, Database.Parse(level.Database.ToDbc())["Tank"]["Level"].Labels);
        Assert.Throws<ArgumentException>(() => level.WithLabel(1, "see\n BO_ 7 Other: 1 Pump"));
    }
}
