package org.qweft.api.program;

/** Consecutive qubits that the program declares under one name. */
public record Register(String name, int first, int size) {}
