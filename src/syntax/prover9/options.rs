//! The flags and parameters of Prover9 and Mace4, by what they do to the meaning of a file.
//!
//! A name that is on none of these lists is refused, as Prover9 refuses it. It could be a misspelling of one that matters.

/// What an option is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It steers Prover9's search, or chooses what is printed.
    Search,
    /// It does that for Mace4 alone, and so shows that the file is written for Mace4.
    ModelSearch,
    /// It sets the size of Mace4's domain.
    Size,
    /// It says which names are variables.
    Variables,
    /// It gives symbols a meaning, or restricts the models.
    Meaning,
}

/// Lists of names, each with their purpose.
pub struct Options(&'static [(Purpose, &'static str)]);

/// What `set` and `clear` take.
pub const FLAGS: Options = Options(&[
    (Purpose::Variables, "prolog_style_variables"),
    (Purpose::Meaning, "arithmetic integer_ring order_domain production eval_rewrite"),
    (
        Purpose::Search,
        "auto auto2 auto_denials auto_inference auto_limits auto_process auto_setup back_demod back_demod_hints \
         back_subsume basic_paramodulation bell binary_resolution breadth_first breadth_first_hints cac_redundancy \
         check_para_instances check_res_instances clocks collect_hint_labels default_output default_parts \
         degrade_hints dont_flip_input echo_input expand_relational_defs factor hyper_resolution \
         ignore_option_dependencies initial_nuclei input_sos_first inverse_order lex_dep_demod lex_dep_demod_sane \
         lex_order_vars lightest_first limit_hint_matchers neg_binary_resolution neg_hyper_resolution \
         neg_ur_resolution ordered_para ordered_res para_from_small para_from_vars para_into_vars para_units_only \
         paramodulation pos_hyper_resolution pos_ur_resolution predicate_elim print_clause_properties print_gen \
         print_given print_initial_clauses print_kept print_labeled print_proofs process_initial_sos quiet \
         random_given raw restrict_denials reuse_denials safe_unit_conflict sort_initial_sos unit_deletion \
         ur_resolution use_expanded_proofs",
    ),
    (
        Purpose::ModelSearch,
        "iterate_nonprimes iterate_primes lnh neg_assign neg_assign_near neg_elim neg_elim_near negprop print_models \
         print_models_portable print_models_tabular return_models skolems_last trace verbose",
    ),
]);

/// What `assign` takes.
pub const PARAMETERS: Options = Options(&[
    (Purpose::Size, "domain_size start_size"),
    (
        Purpose::Search,
        "age_part backsub_check complexity constant_weight default_weight demod_increase_limit demod_step_limit \
         depth_penalty eq_defs eval_limit eval_var_limit false_part fold_denial_max hints_part lex_dep_demod_lim \
         literal_selection lrs_interval lrs_ticks max_days max_depth max_given max_hours max_kept max_literals \
         max_megs max_minutes max_proofs max_seconds max_vars max_weight min_sos_limit multiple_interps nest_penalty \
         new_constants not_weight or_weight order para_lit_limit pick_given_ratio prop_atom_weight random_part \
         random_seed report report_stderr sk_constant_weight sos_keep_factor sos_limit stats true_part \
         ur_nucleus_limit var_penalty variable_weight weight_part",
    ),
    (
        Purpose::ModelSearch,
        "end_size increment iterate iterate_up_to max_models max_seconds_per selection_measure selection_order",
    ),
]);

impl Options {
    fn all(&self) -> impl Iterator<Item = (Purpose, &'static str)> {
        self.0.iter().flat_map(|&(purpose, names)| names.split(' ').map(move |name| (purpose, name)))
    }

    pub fn purpose(&self, name: &str) -> Option<Purpose> {
        self.all().find(|&(_, other)| other == name).map(|(purpose, _)| purpose)
    }

    /// The option that `name` is likely to be a misspelling of.
    pub fn nearest(&self, name: &str) -> Option<&'static str> {
        const MOST_EDITS: usize = 2;
        let distances = self.all().map(|(_, other)| (strsim::osa_distance(name, other), other));
        distances.min().filter(|&(distance, _)| distance <= MOST_EDITS).map(|(_, other)| other)
    }
}
