//! `skewmap manual`: manual pages and shell completions, from the options' own definitions.

use std::path::Path;

use clap_complete::Shell;

use super::arguments::definition;
use crate::error::{Error, Result};
use skewmap_folder::write_file;

pub(super) fn write(folder: &Path) -> Result<()> {
    let mut command = definition().disable_help_subcommand(true);
    command.build();
    for page in command.get_subcommands().filter(|page| !page.is_hide_set()).chain([&command]) {
        let (page, mut text) = (clap_mangen::Man::new(page.clone()), Vec::new());
        page.render(&mut text).map_err(|cause| Error::writing(folder, cause))?;
        write_file(&folder.join("man/man1").join(page.get_filename()), &text)?;
    }
    for (shell, path) in [
        (Shell::Bash, "bash-completion/completions/skewmap"),
        (Shell::Zsh, "zsh/vendor-completions/_skewmap"),
        (Shell::Fish, "fish/vendor_completions.d/skewmap.fish"),
    ] {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut definition(), "skewmap", &mut script);
        write_file(&folder.join(path), &script)?;
    }
    Ok(())
}
