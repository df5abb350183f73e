//! What the user lays over a card's own choices.

use serde::{Deserialize, Serialize};

/// What marks an entry of [`Options::settings`] as a legal difference, or as a profile.
const DIFFERENCE: &str = "--difference=";
const PROFILE: &str = "--profile=";

/// What the user lays over a card's own choices. Share links and files hold it.
///
/// Programs write out these four fields, so it can gain no other. Legal differences and a profile, which are both
/// bundles of settings, are therefore kept among the settings, and have keys of their own only in the stored form.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub struct Options {
    /// As `B=stack`.
    pub roles: Vec<String>,
    /// As `A.mtp2.t2=4s`. Read them by [`Self::single_settings`], which leaves out the bundles.
    pub settings: Vec<String>,
    /// As `t4n-too-short`, or `B=t4n-too-short` for another point than the first stack.
    pub defect: Option<String>,
    /// Of random bit errors, and of a mixture of legal differences.
    pub seed: u64,
}

impl Options {
    /// The settings that are given one by one, in order. They override the differences and the profile.
    pub fn single_settings(&self) -> impl Iterator<Item = &String> {
        self.settings.iter().filter(|it| !it.starts_with(DIFFERENCE) && !it.starts_with(PROFILE))
    }

    /// The legal differences, as `two-octet-status` or `B=mixture`.
    pub fn differences(&self) -> impl Iterator<Item = &str> {
        self.settings.iter().filter_map(|it| it.strip_prefix(DIFFERENCE))
    }

    /// The text of the profile of the point under test.
    pub fn profile(&self) -> Option<&str> {
        self.settings.iter().find_map(|it| it.strip_prefix(PROFILE))
    }

    /// With these legal differences in place of any that it had.
    #[must_use]
    pub fn with_differences<T: AsRef<str>>(self, names: impl IntoIterator<Item = T>) -> Self {
        self.with_bundles(DIFFERENCE, names)
    }

    /// With this text of a profile, or none, in place of any that it had.
    #[must_use]
    pub fn with_profile(self, text: Option<&str>) -> Self {
        self.with_bundles(PROFILE, text)
    }

    fn with_bundles<T: AsRef<str>>(mut self, mark: &str, bundles: impl IntoIterator<Item = T>) -> Self {
        self.settings.retain(|it| !it.starts_with(mark));
        self.settings.extend(bundles.into_iter().map(|it| format!("{mark}{}", it.as_ref())));
        self
    }
}

/// It makes no difference where the bundles stand among the single settings.
impl PartialEq for Options {
    fn eq(&self, other: &Self) -> bool {
        (&self.roles, &self.defect, self.seed, self.profile())
            == (&other.roles, &other.defect, other.seed, other.profile())
            && self.single_settings().eq(other.single_settings())
            && self.differences().eq(other.differences())
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Stored {
    roles: Vec<String>,
    settings: Vec<String>,
    defect: Option<String>,
    seed: u64,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    differences: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    profile: Option<String>,
}

impl From<Stored> for Options {
    fn from(Stored { roles, settings, defect, seed, differences, profile }: Stored) -> Self {
        Self { roles, settings, defect, seed }.with_differences(differences).with_profile(profile.as_deref())
    }
}

impl From<Options> for Stored {
    fn from(options: Options) -> Self {
        Self {
            settings: options.single_settings().cloned().collect(),
            differences: options.differences().map(Into::into).collect(),
            profile: options.profile().map(Into::into),
            roles: options.roles,
            defect: options.defect,
            seed: options.seed,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bundles_are_stored_apart_from_the_single_settings() {
        let mut options = Options::default().with_differences(["old"]).with_profile(Some("profile 1\n"));
        options.settings.push("A.mtp2.t2=6s".into());
        let options = options.with_differences(["mixture"]);
        let stored = Stored::from(options.clone());
        assert_eq!(stored.settings, ["A.mtp2.t2=6s"]);
        assert_eq!(stored.differences, ["mixture"]);
        assert_eq!(stored.profile.as_deref(), Some("profile 1\n"));
        assert_eq!(Options::from(stored), options);
        assert_ne!(options.clone().with_profile(None), options);
    }
}
