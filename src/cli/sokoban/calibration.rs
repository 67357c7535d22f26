//! `treewright sokoban fit` and `study --report`.

use std::path::Path;

use anyhow::Result;
use serde_json::json;

use crate::anytime::Stop;
use crate::cli::Session;
use crate::cli::output::{self, Completion};
use crate::cli::table::Table;
use crate::input::Source;
use crate::sokoban::calibration::{regression, study};
use crate::wording::sokoban::signed;

pub fn fit(file: &Path, session: &Session) -> Result<Completion> {
    let fit = regression::fit(&Source::read(file)?, &Stop::default())?;
    if session.json {
        return output::print_json(&fit).map(|()| Completion::Fully);
    }
    let mut features = Table::new(&["Rank correlation", "With failure", "With liking"]);
    fit.features
        .iter()
        .for_each(|row| features.add(vec![row.feature.to_owned(), signed(row.failure), signed(row.liking)]));
    let mut models = Table::new(&["Linear model of failure", "Cross-validated"]);
    fit.models.iter().for_each(|row| models.add(vec![row.model.to_owned(), signed(row.cross_validated)]));
    output::print_line(format_args!(
        "{} levels; {} more could not be measured. The first six features are the thesis's.\n\n{features}\n\n{models}\n\n\
        Weights of nodes, surprise and choices: {:.1?} from this file, {:.1?} in use.",
        fit.levels, fit.left_out, fit.weights, fit.weights_in_use
    ))
    .map(|()| Completion::Fully)
}

pub fn report_study(session: &Session) -> Result<Completion> {
    let answers = session.store.answers()?;
    let correlations = study::feature_correlations(&answers, &Stop::default());
    if session.json {
        let level = |(id, rating): (_, skillratings::weng_lin::WengLinRating)| json!({"id": id, "rating": rating.rating, "uncertainty": rating.uncertainty});
        let levels: Vec<_> = study::ratings(&answers).into_iter().map(level).collect();
        return output::print_json(
            &json!({"answers": answers.len(), "levels": levels, "features": correlations}),
        )
        .map(|()| Completion::Fully);
    }
    let mut table = Table::new(&["Feature", "Correlation"]);
    correlations.iter().for_each(|row| table.add(vec![row.feature.to_owned(), signed(row.pearson)]));
    output::print_line(format_args!(
        "Answers so far: {}. `treewright sokoban study` asks for more.\n\n{table}",
        answers.len()
    ))
    .map(|()| Completion::Fully)
}
