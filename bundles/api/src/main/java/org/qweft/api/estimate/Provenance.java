package org.qweft.api.estimate;

import org.qweft.api.Settings;

/** What an estimate came from: enough to repeat it. */
public record Provenance(String version, String input, String inputSha256, Settings settings) {}
