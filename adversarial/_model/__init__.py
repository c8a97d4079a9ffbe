"""Operations, traces, profiles, number types and findings: what every room speaks."""
