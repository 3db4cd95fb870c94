.PHONY: demo install quick test lint lint-without-gdal bench dist release fuzz gdal

NEED_GDAL = skewmap skewmap-figure skewmap-folder skewmap-gis skewmap-ground

demo: gdal
	cargo run --release --locked -q -- map examples/dez.csv --title "Regional skew, Dez basin" --out out/dez
	@echo "Open out/dez/map.png or out/dez/report.html, or out/dez/map.qgs in QGIS."

install: gdal
	cargo install --locked --path crates/skewmap

quick:
	scripts/test $(addprefix --exclude ,$(NEED_GDAL))

test: gdal
	scripts/test-python
	scripts/test

lint: lint-without-gdal gdal
	cargo clippy --workspace --all-targets --locked -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps --locked

# Clippy links nothing, so it is given a path for libFuzzer in place of a long C++ build.
lint-without-gdal:
	@scripts/need python
	cargo fmt --all --check
	rustfmt --check --edition 2024 fuzz/fuzz_targets/*.rs
	target/venv/bin/ruff check
	target/venv/bin/ruff format --check
	target/venv/bin/mypy
	CUSTOM_LIBFUZZER_PATH=target/libfuzzer.a cargo clippy --manifest-path fuzz/Cargo.toml --target-dir target --locked -- -D warnings

# PARTS may name some of: peers arrays growth reading hydrology scale gstat surfaces honesty terrain centroids ungauged
bench: gdal
	@scripts/need rivals python pyflwdir pyinterp
	target/venv/bin/python bench/run.py $(PARTS)

dist: gdal
	@scripts/need packaging
	target/packaging/venv/bin/python scripts/release/build.py
	cargo build --release --locked --package skewmap
	scripts/release/build-deb

release: dist
	scripts/check-release

# The parsers are safe Rust, so they need no sanitiser, and the stable compiler will do.
fuzz:
	@command -v cargo-fuzz >/dev/null || cargo install --locked cargo-fuzz
	mkdir -p fuzz/corpus/inputs
	cargo fuzz run --sanitizer none inputs fuzz/corpus/inputs fixtures/inputs -- -max_total_time=$(or $(DURATION),300) -max_len=4096 -timeout=10

gdal:
	@scripts/need gdal
