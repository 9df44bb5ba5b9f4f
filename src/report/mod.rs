//! Outcomes as text, JSON, DOT, SVG, HTML and TSTP.
