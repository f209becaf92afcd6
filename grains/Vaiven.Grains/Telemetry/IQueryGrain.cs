namespace Vaiven.Grains.Telemetry;

/// <summary>Marks a grain whose methods are users' questions.</summary>
internal interface IQueryGrain;
