//! The names of the operations and errors of MAP (3GPP TS 29.002) and CAP (3GPP TS 29.078).

use crate::field::{Content, Field};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Application {
    Map,
    Cap,
    /// One that names itself by a context that we do not know.
    Other,
}

impl Application {
    /// By the contents octets of an application context name.
    pub fn of_context(name: &[u8]) -> Self {
        match name {
            [4, 0, 0, 1, 0, 50..=52, ..] | [4, 0, 0, 1, 20..=23, ..] => Self::Cap,
            [4, 0, 0, 1, 0, ..] => Self::Map,
            _ => Self::Other,
        }
    }

    /// For a dialogue that names no context.
    pub fn of_subsystem(ssn: u8) -> Option<Self> {
        match ssn {
            146 => Some(Self::Cap),
            5..=10 | 145 | 147..=150 => Some(Self::Map),
            _ => None,
        }
    }

    /// The keys that programs know an operation code and an error code by.
    fn keys(self) -> [&'static str; 2] {
        match self {
            Self::Map => ["gsm_old.localValue"; 2],
            Self::Cap => ["camel.local", "camel.error_code_local"],
            Self::Other => [""; 2],
        }
    }

    pub fn operation(self, code: i64) -> Option<&'static str> {
        self.find([MAP_OPERATIONS, CAP_OPERATIONS], code)
    }

    pub fn error(self, code: i64) -> Option<&'static str> {
        self.find([MAP_ERRORS, CAP_ERRORS], code)
    }

    /// Gives each local operation code and error code in a tree its name.
    pub fn name_codes(self, fields: &mut [Field]) {
        for field in fields {
            let (name, key) = match (&field.content, field.key) {
                (&Content::Integer(code), "tcap.localValue") => (self.operation(code), self.keys()[0]),
                (&Content::Integer(code), "tcap.local_error") => (self.error(code), self.keys()[1]),
                _ if field.children.is_empty() => continue,
                _ => (None, ""),
            };
            self.name_codes(&mut field.children);
            if let Some(name) = name {
                field.means(name);
                let label = if self == Self::Map { "In MAP" } else { "In CAP" }.into();
                field.children.push(Field { key, label, children: Vec::new(), ..field.clone() });
            }
        }
    }

    fn find(self, tables: [Names; 2], code: i64) -> Option<&'static str> {
        tables.get(self as usize)?.iter().find(|(own, _)| i64::from(*own) == code).map(|(_, name)| *name)
    }
}

type Names = &'static [(u8, &'static str)];

#[rustfmt::skip]
const MAP_OPERATIONS: Names = &[
    (2, "updateLocation"), (3, "cancelLocation"), (4, "provideRoamingNumber"), (5, "noteSubscriberDataModified"),
    (6, "resumeCallHandling"), (7, "insertSubscriberData"), (8, "deleteSubscriberData"), (9, "sendParameters"),
    (10, "registerSS"), (11, "eraseSS"), (12, "activateSS"), (13, "deactivateSS"), (14, "interrogateSS"),
    (15, "authenticationFailureReport"), (16, "notifySS"), (17, "registerPassword"), (18, "getPassword"),
    (19, "processUnstructuredSS-Data"), (20, "releaseResources"), (21, "mt-ForwardSM-VGCS"), (22, "sendRoutingInfo"),
    (23, "updateGprsLocation"), (24, "sendRoutingInfoForGprs"), (25, "failureReport"), (26, "noteMsPresentForGprs"),
    (28, "performHandover"), (29, "sendEndSignal"), (30, "performSubsequentHandover"), (31, "provideSIWFSNumber"),
    (32, "sIWFSSignallingModify"), (33, "processAccessSignalling"), (34, "forwardAccessSignalling"),
    (35, "noteInternalHandover"), (36, "cancelVcsgLocation"), (37, "reset"), (38, "forwardCheckSS"),
    (39, "prepareGroupCall"), (40, "sendGroupCallEndSignal"), (41, "processGroupCallSignalling"),
    (42, "forwardGroupCallSignalling"), (43, "checkIMEI"), (44, "mt-forwardSM"), (45, "sendRoutingInfoForSM"),
    (46, "mo-forwardSM"), (47, "reportSM-DeliveryStatus"), (48, "noteSubscriberPresent"),
    (49, "alertServiceCentreWithoutResult"), (50, "activateTraceMode"), (51, "deactivateTraceMode"),
    (52, "traceSubscriberActivity"), (53, "updateVcsgLocation"), (54, "beginSubscriberActivity"),
    (55, "sendIdentification"), (56, "sendAuthenticationInfo"), (57, "restoreData"), (58, "sendIMSI"),
    (59, "processUnstructuredSS-Request"), (60, "unstructuredSS-Request"), (61, "unstructuredSS-Notify"),
    (62, "anyTimeSubscriptionInterrogation"), (63, "informServiceCentre"), (64, "alertServiceCentre"),
    (65, "anyTimeModification"), (66, "readyForSM"), (67, "purgeMS"), (68, "prepareHandover"),
    (69, "prepareSubsequentHandover"), (70, "provideSubscriberInfo"), (71, "anyTimeInterrogation"),
    (72, "ss-InvocationNotification"), (73, "setReportingState"), (74, "statusReport"), (75, "remoteUserFree"),
    (76, "registerCC-Entry"), (77, "eraseCC-Entry"), (78, "secureTransportClass1"), (79, "secureTransportClass2"),
    (80, "secureTransportClass3"), (81, "secureTransportClass4"), (83, "provideSubscriberLocation"),
    (84, "sendGroupCallInfo"), (85, "sendRoutingInfoForLCS"), (86, "subscriberLocationReport"), (87, "ist-Alert"),
    (88, "ist-Command"), (89, "noteMM-Event"),
];

#[rustfmt::skip]
const MAP_ERRORS: Names = &[
    (1, "unknownSubscriber"), (2, "unknownBaseStation"), (3, "unknownMSC"), (4, "secureTransportError"),
    (5, "unidentifiedSubscriber"), (6, "absentSubscriberSM"), (7, "unknownEquipment"), (8, "roamingNotAllowed"),
    (9, "illegalSubscriber"), (10, "bearerServiceNotProvisioned"), (11, "teleserviceNotProvisioned"),
    (12, "illegalEquipment"), (13, "callBarred"), (14, "forwardingViolation"), (15, "cug-Reject"),
    (16, "illegalSS-Operation"), (17, "ss-ErrorStatus"), (18, "ss-NotAvailable"), (19, "ss-SubscriptionViolation"),
    (20, "ss-Incompatibility"), (21, "facilityNotSupported"), (22, "ongoingGroupCall"),
    (23, "invalidTargetBaseStation"), (24, "noRadioResourceAvailable"), (25, "noHandoverNumberAvailable"),
    (26, "subsequentHandoverFailure"), (27, "absentSubscriber"), (28, "incompatibleTerminal"),
    (29, "shortTermDenial"), (30, "longTermDenial"), (31, "subscriberBusyForMT-SMS"), (32, "sm-DeliveryFailure"),
    (33, "messageWaitingListFull"), (34, "systemFailure"), (35, "dataMissing"), (36, "unexpectedDataValue"),
    (37, "pw-RegistrationFailure"), (38, "negativePW-Check"), (39, "noRoamingNumberAvailable"),
    (40, "tracingBufferFull"), (42, "targetCellOutsideGroupCallArea"), (43, "numberOfPW-AttemptsViolation"),
    (44, "numberChanged"), (45, "busySubscriber"), (46, "noSubscriberReply"), (47, "forwardingFailed"),
    (48, "or-NotAllowed"), (49, "ati-NotAllowed"), (50, "noGroupCallNumberAvailable"), (51, "resourceLimitation"),
    (52, "unauthorizedRequestingNetwork"), (53, "unauthorizedLCSClient"), (54, "positionMethodFailure"),
    (58, "unknownOrUnreachableLCSClient"), (59, "mm-EventNotSupported"), (60, "atsi-NotAllowed"),
    (61, "atm-NotAllowed"), (62, "informationNotAvailable"), (71, "unknownAlphabet"), (72, "ussd-Busy"),
];

#[rustfmt::skip]
const CAP_OPERATIONS: Names = &[
    (0, "initialDP"), (16, "assistRequestInstructions"), (17, "establishTemporaryConnection"),
    (18, "disconnectForwardConnection"), (19, "connectToResource"), (20, "connect"), (22, "releaseCall"),
    (23, "requestReportBCSMEvent"), (24, "eventReportBCSM"), (27, "collectInformation"), (31, "continue"),
    (32, "initiateCallAttempt"), (33, "resetTimer"), (34, "furnishChargingInformation"), (35, "applyCharging"),
    (36, "applyChargingReport"), (41, "callGap"), (44, "callInformationReport"), (45, "callInformationRequest"),
    (46, "sendChargingInformation"), (47, "playAnnouncement"), (48, "promptAndCollectUserInformation"),
    (49, "specializedResourceReport"), (53, "cancel"), (55, "activityTest"), (60, "initialDPSMS"),
    (61, "furnishChargingInformationSMS"), (62, "connectSMS"), (63, "requestReportSMSEvent"), (64, "eventReportSMS"),
    (65, "continueSMS"), (66, "releaseSMS"), (67, "resetTimerSMS"), (70, "activityTestGPRS"),
    (71, "applyChargingGPRS"), (72, "applyChargingReportGPRS"), (73, "cancelGPRS"), (74, "connectGPRS"),
    (75, "continueGPRS"), (76, "entityReleasedGPRS"), (77, "furnishChargingInformationGPRS"), (78, "initialDPGPRS"),
    (79, "releaseGPRS"), (80, "eventReportGPRS"), (81, "requestReportGPRSEvent"), (82, "resetTimerGPRS"),
    (83, "sendChargingInformationGPRS"), (86, "disconnectForwardConnectionWithArgument"),
    (88, "continueWithArgument"), (90, "disconnectLeg"), (93, "moveLeg"), (95, "splitLeg"), (96, "entityReleased"),
    (97, "playTone"),
];

#[rustfmt::skip]
const CAP_ERRORS: Names = &[
    (0, "canceled"), (1, "cancelFailed"), (3, "eTCFailed"), (4, "improperCallerResponse"),
    (6, "missingCustomerRecord"), (7, "missingParameter"), (8, "parameterOutOfRange"), (10, "requestedInfoError"),
    (11, "systemFailure"), (12, "taskRefused"), (13, "unavailableResource"), (14, "unexpectedComponentSequence"),
    (15, "unexpectedDataValue"), (16, "unexpectedParameter"), (17, "unknownLegID"), (50, "unknownPDPID"),
    (51, "unknownCSID"),
];
