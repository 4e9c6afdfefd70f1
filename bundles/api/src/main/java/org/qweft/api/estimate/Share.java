package org.qweft.api.estimate;

/** One part of a total: its JSON key, its label in a report, and its amount. */
public record Share(String key, String label, Number amount) {}
