//! Storing the sandbox's networks, in storage that other tabs share.

use ss7lab_view::{Aside, Plan, Work};
use yew::Context;

use super::Sandbox;
use crate::storage::{self, Trouble};
use crate::workspace::{Change, FROM_ANOTHER_TAB, Networks, SANDBOX};

impl Sandbox {
    /// Takes up another tab's edit, unless this one has edits that it could not store.
    pub(super) fn follow(&mut self) {
        if let Some(latest) = storage::recall::<Networks>(SANDBOX).filter(|_| self.stored.own == self.seen) {
            (self.seen, self.stored.own) = (latest.own.clone(), latest.own);
        }
    }

    /// Remembers the running network for this tab, and for the next visit if that overwrites nobody's work.
    pub(super) fn keep_started(&mut self, plan: &Plan) {
        self.follow();
        self.stored.started = Some(plan.clone());
        storage::remember_in_tab(SANDBOX, plan);
        // A damaged copy may hold the user's network, so only an edit takes its place.
        if self.trouble != Some(Trouble::Damaged) && self.unseen().is_none() {
            self.store();
        }
    }

    /// Stores the user's network. One that another tab has stored meanwhile is set aside first.
    pub(super) fn keep_own(&mut self, context: &Context<Self>, plan: Plan) {
        if let Some(unseen) = self.unseen().filter(|unseen| *unseen != plan) {
            self.seen = Some(unseen.clone());
            set_aside(context, unseen, FROM_ANOTHER_TAB);
        }
        self.stored.own = Some(plan);
        self.store();
    }

    /// A plain copy of a configuration is not worth keeping.
    pub(super) fn set_own_aside(&self, context: &Context<Self>) {
        let is_ready_made =
            |own: &Plan| self.kit.iter().flat_map(|kit| &kit.configurations).any(|it| it.entries == own.entries);
        if let Some(own) = self.stored.own.clone().filter(|own| !is_ready_made(own)) {
            set_aside(context, own, "before a configuration replaced it");
        }
    }

    fn unseen(&self) -> Option<Plan> {
        storage::recall::<Networks>(SANDBOX)?.own.filter(|own| Some(own) != self.seen.as_ref())
    }

    fn store(&mut self) {
        self.trouble = storage::write(SANDBOX, Some(&self.stored)).err();
        if self.trouble.is_none() {
            self.seen.clone_from(&self.stored.own);
        }
    }
}

fn set_aside(context: &Context<Sandbox>, plan: Plan, why: &str) {
    context.props().workspace.dispatch(Change::SetAside(Aside { work: Work::Network(plan), why: why.into() }));
}
