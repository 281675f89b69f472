using System.Text;
using System.Text.Json.Nodes;
using DbcGate.Cases;
using DbcGate.Codec;
using DbcGate.Dbc;
using DbcGate.Dbc.Tables;
using DbcGate.Traces;
using Decoder = DbcGate.Codec.Decoder;

namespace DbcGate.Device.Tests.Decoding;

public class CorpusTests
{
    [Fact]
    public void The_irregular_cases_give_their_expected_values() => Assert.Equal(10, CheckFolder(Places.Fixture("cases")).Compared);

    [Fact]
    public void Every_public_file_compiles_and_gives_its_expected_values()
    {
        var (loaded, compared) = CheckFolder(Places.Corpus("dbc"));

        Assert.Equal(104, loaded);
        Assert.Equal(Directory.GetFiles(Places.Corpus("dbc"), "*.expected.jsonl", SearchOption.AllDirectories).Length, compared);
    }

    [Theory]
    [InlineData("dbc/leaf/EV-can_ZE1.dbc", "recordings/leaf-drive.log")]
    [InlineData("dbc/savvycan/ThinkCity.dbc", "recordings/think-city.trc")]
    public void A_real_drive_gives_its_expected_values(string dbc, string trace) =>
        Compare(TablePlan.Of(Database.Load(Places.Corpus(dbc))), Places.Corpus(trace));

    private static (int Loaded, int Compared) CheckFolder(string folder)
    {
        var files = Directory.GetFiles(folder, "*.dbc", SearchOption.AllDirectories);
        Assert.All(files, dbc =>
        {
            var plan = TablePlan.Of(Database.Load(dbc));
            CheckSize(plan.Bytes());
            Assert.Equal(plan.Bytes(), TablePlan.Of(Database.Load(dbc)).Bytes());
            if (File.Exists(Path.ChangeExtension(dbc, ".expected.jsonl")))
            {
                Compare(plan, Path.ChangeExtension(dbc, ".log"));
            }
        });
        return (files.Length, files.Count(dbc => File.Exists(Path.ChangeExtension(dbc, ".expected.jsonl"))));
    }

    /// <summary>At most 16 bytes a signal and a message, names and the fixed part aside.</summary>
    private static void CheckSize(byte[] bytes)
    {
        var table = Table.Load(bytes);
        var names = Enumerable.Range(0, table.MessageCount).Select(table.MessageName)
            .Concat(Enumerable.Range(0, table.SignalCount).Select(table.SignalName));
        var fixedPart = new TablePlan([]).Bytes().Length;
        Assert.InRange(bytes.Length - names.Sum(Encoding.UTF8.GetByteCount) - fixedPart, 0, 16 * (table.MessageCount + table.SignalCount));
    }

    /// <summary>Both ways to a record: the decoder, and the gateway's prepared text.</summary>
    private static void Compare(TablePlan plan, string trace)
    {
        var table = Table.Load(plan.Bytes());
        var decoder = new Decoder(table);
        var carriesFd = plan.Messages.Any(message => message.Message.Length > 8);
        var rig = new GatewayRig(plan.With(SettingKey.EveryFrame, 1).Bytes(), new BrokerModel(), false, carriesFd);
        List<JsonNode> decoded = [];
        using var recording = Recording.Open(trace, problem => Assert.Fail(problem.ToString()));
        for (var frame = new Frame(); recording.Read(frame);)
        {
            rig.Hear(0, frame.Id, frame.Payload.ToArray());
            if (decoder.Decode(frame.Id, frame.Data, 0, frame.Length) > 0)
            {
                var signals = Enumerable.Range(0, decoder.Count)
                    .Select(i => KeyValuePair.Create(table.SignalName(decoder.Signal(i)), JsonNode.Parse(decoder.Text(i))));
                decoded.Add(new JsonObject { ["message"] = table.MessageName(decoder.Message), ["signals"] = new JsonObject(signals) });
            }
        }

        Assert.True(rig.Gateway.Finish());
        var published = rig.Mqtt.Publications.Cast<Publication>().Where(one => one.IsRecord).Select(one => JsonNode.Parse(one.Payload));
        Expected.SameRecords(Expected.Read(Path.ChangeExtension(trace, ".expected.jsonl")), decoded);
        Assert.Equal(
            decoded.Select(record => $"{record["message"]}{record["signals"].ToJsonString()}"),
            published.Select(record => $"{record["message"]}{record["signals"].ToJsonString()}"));
    }
}
