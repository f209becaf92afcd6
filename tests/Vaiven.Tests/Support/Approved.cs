namespace Vaiven.Tests.Support;

/// <summary>A checked-in file that describes the product, and so makes a change to it show in a review.</summary>
internal static class Approved
{
    public static async Task Holds(string file, string actual)
    {
        var path = Path.Combine(RealData.Repository, file);
        if (Environment.GetEnvironmentVariable("VAIVEN_TEST_ACCEPT") == "1")
            await File.WriteAllTextAsync(path, actual);

        var approved = await File.ReadAllTextAsync(path);
        Assert.True(actual == approved, $"The API has changed. VAIVEN_TEST_ACCEPT=1 writes {file} anew, for review.");
    }
}
